package dev.il2heap.host;

import dev.il2heap.jni.SelfDump;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A JVM that hosts libgc through JNI. Each line of input names one of its methods and the
 * arguments, with tabs between; the result is printed after {@link #REPLY}.
 */
public final class Game {
  static final String REPLY = "=> ";

  private static byte[] javaArray = new byte[0];

  private Game() {}

  public static void main(String[] args) throws Exception {
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      System.out.println(REPLY + call(line.split("\t")));
    }
  }

  private static Object call(String[] words) throws ReflectiveOperationException {
    Method method =
        Arrays.stream(Game.class.getDeclaredMethods())
            .filter(candidate -> candidate.getName().equals(words[0]))
            .findFirst()
            .orElseThrow();
    Object[] arguments = new Object[words.length - 1];
    for (int i = 0; i < arguments.length; i++) {
      String word = words[i + 1];
      arguments[i] =
          switch (method.getParameterTypes()[i].getName()) {
            case "int" -> Integer.valueOf(word);
            case "boolean" -> Boolean.valueOf(word);
            default -> word;
          };
    }
    try {
      return method.invoke(null, arguments);
    } catch (InvocationTargetException e) {
      return e.getCause();
    }
  }

  /** Loads the library and starts its collector. */
  public static void load(String library, boolean threaded) {
    System.load(library);
    start(threaded);
  }

  static String ping() {
    return "alive";
  }

  static String dump(String path) throws IOException {
    SelfDump.write(path);
    return "written";
  }

  static long fillJavaHeap() {
    javaArray = new byte[32 << 20];
    Arrays.fill(javaArray, (byte) 1);
    return addressOf(javaArray);
  }

  static double mixedArguments() {
    return new Game().sum((byte) 1, 20L, 0.5f, new int[300], 4000.25);
  }

  static void allocateThenFail() throws IOException {
    retain(100, 5000);
    fail("as planned");
  }

  static boolean seesClass(String name) {
    return Game.class.getClassLoader().getResource(name.replace('.', '/') + ".class") != null;
  }

  public static native int nothing(int value);

  static native void start(boolean threaded);

  static native int childSignals();

  public static native long retain(int count, int bytes);

  static native long totalBytes();

  static native long heapSize();

  static native void collect();

  static native void churn(int threads);

  static native void lock();

  static native void unlock();

  static native long writeToFreedSlot();

  static native long mapFile(String path, int bytes);

  static native long mapOddRanges();

  static native long collectorConstant();

  static native long addressOf(byte[] array);

  static native void fail(String message) throws IOException;

  static native void register();

  static native int registered(int value);

  private synchronized native double sum(byte a, long b, float c, int[] d, double e);
}
