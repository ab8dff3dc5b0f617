package dev.il2heap.cli;

import dev.il2heap.analysis.Heap;
import dev.il2heap.analysis.Summary;
import dev.il2heap.output.Printer;
import picocli.CommandLine.Command;

@Command(
    description = "What the image is, where the heap's bytes are, and whether it is sound.",
    footer = "  il2heap dump.bin")
final class SummaryCommand extends HeapCommand {

  @Override
  int answer(Heap heap, Printer out) {
    out.record(Summary.of(heap).table());
    return DONE;
  }
}
