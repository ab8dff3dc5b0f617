package dev.il2heap.graph;

import dev.il2heap.memory.Bits;
import dev.il2heap.memory.IntList;

/**
 * Numbers the nodes in preorder, and sorts out the edges as the dominator algorithm needs them.
 * Number 0 is the top, above the roots. A node that no root reaches hangs from the top too.
 */
final class DepthFirstSearch {
  /**
   * For each node, its number. Until it has one, the place of its edges, negated: one read then
   * tells whether a node is new and where to go on.
   */
  final int[] numbers;

  /** By number: the parent in the search's tree. */
  final int[] parents;

  /** By number: the lowest of the predecessors with a lower number. */
  final int[] lowest;

  /** The edges to a lower number. */
  final BackEdges backEdges;

  private final Edges edges;
  private final IntList unfinished = new IntList();
  private int next = 1;

  DepthFirstSearch(Edges edges) {
    this.edges = edges;
    Bits members = edges.members();
    int count = 1 + members.count() + edges.nodeCount() - edges.firstRoot();
    parents = new int[count];
    lowest = new int[count];
    backEdges = new BackEdges(count);
    numbers = new int[edges.nodeCount()];
    int[] first = edges.first();
    for (int node = 0; node < numbers.length; node++) {
      numbers[node] = -first[node];
    }
    for (int root = edges.firstRoot(); root < numbers.length; root++) {
      searchFrom(root);
    }
    for (int node = members.next(0); node >= 0 && next < count; node = members.next(node + 1)) {
      if (numbers[node] <= 0) {
        searchFrom(node);
      }
    }
  }

  private void searchFrom(int start) {
    int at = -numbers[start];
    numbers[start] = next++;
    if (at != 0) {
      descend(start, next - 1, at);
    }
    while (!unfinished.isEmpty()) {
      descend(unfinished.removeLast(), unfinished.removeLast(), unfinished.removeLast());
    }
  }

  /** Follows edges from a place among those of a node, up to the last edge of some node. */
  private void descend(int fromNode, int fromNumber, int fromPlace) {
    int node = fromNode;
    int number = fromNumber;
    int at = fromPlace;
    int[] chunk = edges.chunkOf(node);
    while (true) {
      int edge = chunk[at++];
      int target = Edges.target(edge);
      int state = numbers[target];
      if (state > number) {
        lowest[state] = Math.min(lowest[state], number);
      } else if (state > 0) {
        backEdges.add(number, state);
      } else {
        int child = next++;
        numbers[target] = child;
        parents[child] = number;
        lowest[child] = number;
        if (state != 0) {
          // A node's last edge leaves nothing to come back to, so a list takes no stack.
          if (!Edges.isLast(edge)) {
            unfinished.add(at);
            unfinished.add(number);
            unfinished.add(node);
          }
          node = target;
          number = child;
          at = -state;
          chunk = edges.chunkOf(node);
          continue;
        }
      }
      if (Edges.isLast(edge)) {
        return;
      }
    }
  }
}
