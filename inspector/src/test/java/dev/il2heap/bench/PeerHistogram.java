package dev.il2heap.bench;

import java.io.File;
import java.io.IOException;
import org.netbeans.lib.profiler.heap.HeapFactory;
import org.netbeans.lib.profiler.heap.JavaClass;

/** The peer: NetBeans' heap library opens an HPROF file and counts each class's instances. */
public final class PeerHistogram {
  private PeerHistogram() {}

  public static void main(String[] args) throws IOException {
    long instances = 0;
    for (Object type : HeapFactory.createHeap(new File(args[0])).getAllClasses()) {
      instances += ((JavaClass) type).getInstancesCount();
    }
    System.out.println(instances);
  }
}
