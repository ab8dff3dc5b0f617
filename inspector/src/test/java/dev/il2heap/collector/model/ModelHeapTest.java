package dev.il2heap.collector.model;

import static dev.il2heap.collector.model.ModelHeap.NORMAL;
import static dev.il2heap.collector.model.ModelHeap.PTRFREE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.il2heap.boehm.BlockTable;
import dev.il2heap.boehm.FreeBlock;
import dev.il2heap.boehm.Global;
import dev.il2heap.collector.RuntimeSupport;
import dev.il2heap.fixture.TinyHeap;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelHeapTest {
  private final TinyHeap heap = TinyHeap.of(8);
  private final ModelHeap model = heap.model();
  private final long origin = model.config().origin();

  @ParameterizedTest
  @CsvSource({"0,16", "15,16", "16,32", "32,48", "383,384", "384,448", "2047,2048", "2048,2064"})
  void aRequestGetsOneByteMore(long request, long slot) {
    assertThat(model.slotSize(heap.normal(request))).isEqualTo(slot);
  }

  @Test
  void anUncollectableRequestDoesNot() {
    assertThat(model.slotSize(heap.uncollectable(32))).isEqualTo(32);
  }

  @Test
  void sizeClassesDependOnTheOrderOfRequests() {
    TinyHeap other = TinyHeap.of(8);
    other.normal(600);
    assertThat(model.slotSize(heap.normal(500))).isEqualTo(512);
    assertThat(other.model().slotSize(other.normal(500))).isEqualTo(672);
  }

  @Test
  void aBlockIsUsedFromItsEnd() {
    assertThat(List.of(heap.normal(40), heap.normal(40), heap.ptrfree(40)))
        .containsExactly(origin + 84 * 48, origin + 83 * 48, origin + 4096 + 84 * 48);
  }

  @Test
  void aFreedSlotIsClearedAndUsedNext() {
    long object = heap.holding(1, 2, 3);
    long next = heap.nextFreeSlot(NORMAL, object);
    heap.free(object);
    assertThat(List.of(heap.peek(object), heap.peek(object + 8))).containsExactly(next, 0L);
    assertThat(heap.normal(24)).isEqualTo(object);
    assertThat(heap.peek(object)).isZero();
  }

  @Test
  void theSweepWaitsForAnAllocation() {
    long dead = heap.holding(1, 2);
    heap.root(heap.holding(3, 4));
    heap.collect();
    assertThat(heap.peek(dead + 8)).isEqualTo(2);
    assertThat(heap.nextFreeSlot(NORMAL, dead)).isZero();
    assertThat(heap.normal(16)).isEqualTo(dead);
    assertThat(heap.peek(dead + 8)).isZero();
  }

  @Test
  void freeNeighboursAreMerged() {
    long[] objects = {heap.ptrfree(5000), heap.ptrfree(5000), heap.ptrfree(5000)};
    heap.free(objects[0]);
    assertThat(model.blocks().freeBlocks()).hasSize(2);
    heap.free(objects[2]).free(objects[1]);
    assertThat(model.blocks().freeBlocks())
        .extracting(FreeBlock::bytes)
        .containsExactly(256L << 10);
  }

  @Test
  void anIdleBlockIsUnmappedAndComesBack() {
    for (int i = 0; i < 5; i++) {
      heap.collect();
    }
    assertThat(heap.snapshot().memory().holds(origin, 1)).isTrue();
    heap.collect();
    assertThat(heap.snapshot().memory().holds(origin, 1)).isFalse();
    assertThat(heap.peek(model.addressOf(Global.UNMAPPED_BYTES))).isEqualTo(256 << 10);
    heap.normal(8);
    assertThat(heap.snapshot().memory().holds(origin, 256 << 10)).isTrue();
  }

  @Test
  void aBlackListedPageIsLeftToObjectsWithoutReferences() {
    heap.root(origin + 4096 + 8);
    heap.collect();
    assertThat(heap.normal(5000)).isEqualTo(origin + 2 * 4096);
    assertThat(model.allocate(PTRFREE, 5000)).isEqualTo(origin);
  }

  @Test
  void aPointerPastALargeObjectKeepsItOnlyFromItsFirstPage() {
    long onePage = heap.ptrfree(3000);
    long twoPages = heap.ptrfree(5000);
    heap.root(onePage + 4000);
    heap.root(twoPages + 8000);
    assertThat(markedAfterCollecting()).containsExactly(onePage);
  }

  @Test
  void aFalsePointerDoesNotKeepAFreeSlot() {
    heap.root(heap.nextFreeSlot(NORMAL, heap.normal(8)));
    assertThat(markedAfterCollecting()).isEmpty();
  }

  @Test
  void uncollectableObjectsAndStacksAreRoots() {
    long held = heap.ptrfree(8);
    long onStack = heap.ptrfree(8);
    long holder = heap.uncollectable(16);
    heap.ptrfree(8);
    heap.set(holder, 1, held).thread(onStack);
    assertThat(markedAfterCollecting()).containsExactlyInAnyOrder(holder, held, onStack);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 8})
  void theVectorKindFollowsOnlyTheElementsReferences(int word) {
    TinyHeap sized = TinyHeap.of(word);
    RuntimeSupport.Elements pair = new RuntimeSupport.Elements(2 * word, sized.bitmap(3));
    sized
        .model()
        .setRuntime(
            new RuntimeSupport() {
              @Override
              public Elements elementsOf(long classWord) {
                return pair;
              }
            });
    long array = sized.model().allocateTyped(sized.addVectorKind(), sized.classWith(), 8L * word);
    long number = sized.ptrfree(8);
    long reference = sized.ptrfree(8);
    sized.set(sized.root(array), 3, 2).set(array, 6, number).set(array, 7, reference).collect();
    assertThat(marked(sized.model())).contains(array, reference).doesNotContain(number);
  }

  /** The offsets are those of Unity's Linux builds. */
  @ParameterizedTest
  @CsvSource({
    "ALL_NILS,168,84",
    "OBJ_FREE_LIST,1208,604",
    "SIZE_MAP,4304,3688",
    "HEAP_SECTIONS,550112,279152",
    "TOP_INDEX,2155744,488048"
  })
  void globalsLieWhereUnityHasThem(Global global, long wide, long narrow) {
    ModelHeap small = TinyHeap.of(4).model();
    assertThat(model.addressOf(global) - model.addressOf(Global.HEAP_SIZE)).isEqualTo(wide);
    assertThat(small.addressOf(global) - small.addressOf(Global.HEAP_SIZE)).isEqualTo(narrow);
  }

  private List<Long> markedAfterCollecting() {
    return marked(heap.collect().model());
  }

  private static List<Long> marked(ModelHeap model) {
    BlockTable table = model.blocks();
    List<Long> marked = new ArrayList<>();
    for (int slot = table.marks().next(0); slot >= 0; slot = table.marks().next(slot + 1)) {
      marked.add(table.addressOf(slot));
    }
    return marked;
  }
}
