package dev.il2heap.agent.wrap;

import dev.il2heap.agent.CallHook;
import java.util.Map;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A class that is loaded can gain no method, so its natives are wrapped where they are called. An
 * {@code invokedynamic} takes the call's place, and leaves the stack and its frames as they were.
 */
final class CallSiteWrapper {
  private static final Handle LINK =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Type.getInternalName(CallHook.class),
          "link",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
              + "Ljava/lang/invoke/MethodHandle;I)Ljava/lang/invoke/CallSite;",
          false);

  /** A method as a call names it. */
  record Callee(String owner, String name, String descriptor) {}

  private CallSiteWrapper() {}

  /** Wraps the calls to the numbered methods, and says whether there were any. */
  static boolean wrap(ClassNode caller, Map<Callee, Integer> numbers) {
    boolean changed = false;
    for (MethodNode method : caller.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call) {
          Integer number = numbers.get(new Callee(call.owner, call.name, call.desc));
          if (number != null) {
            method.instructions.set(call, linked(caller, call, number));
            changed = true;
          }
        }
      }
    }
    return changed;
  }

  private static AbstractInsnNode linked(ClassNode caller, MethodInsnNode call, int number) {
    int kind =
        switch (call.getOpcode()) {
          case Opcodes.INVOKESTATIC -> Opcodes.H_INVOKESTATIC;
          case Opcodes.INVOKESPECIAL -> Opcodes.H_INVOKESPECIAL;
          default -> Opcodes.H_INVOKEVIRTUAL;
        };
    String receiver = kind == Opcodes.H_INVOKESPECIAL ? caller.name : call.owner;
    String descriptor =
        kind == Opcodes.H_INVOKESTATIC ? call.desc : "(L" + receiver + ";" + call.desc.substring(1);
    Handle target = new Handle(kind, call.owner, call.name, call.desc, false);
    return new InvokeDynamicInsnNode(call.name, descriptor, LINK, target, number);
  }
}
