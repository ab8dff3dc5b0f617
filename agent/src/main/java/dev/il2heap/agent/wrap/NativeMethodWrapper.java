package dev.il2heap.agent.wrap;

import dev.il2heap.agent.CallHook;
import java.util.Arrays;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Gives a native method a Java body that reports the call, and moves the native one behind {@link
 * #PREFIX}. The JVM strips that prefix when it binds the method, by symbol or by RegisterNatives.
 */
final class NativeMethodWrapper {
  static final String PREFIX = "$il2heap$";

  private static final String HOOK = Type.getInternalName(CallHook.class);

  private NativeMethodWrapper() {}

  /** The method keeps its name, annotations and lock. */
  static void wrap(ClassNode owner, MethodNode method, int number) {
    int hidden = Opcodes.ACC_PRIVATE | Opcodes.ACC_NATIVE | Opcodes.ACC_SYNTHETIC;
    int isStatic = method.access & Opcodes.ACC_STATIC;
    owner.methods.add(
        new MethodNode(hidden | isStatic, PREFIX + method.name, method.desc, null, null));
    method.access &= ~Opcodes.ACC_NATIVE;

    GeneratorAdapter code = new GeneratorAdapter(method, method.access, method.name, method.desc);
    int entered = (Type.getArgumentsAndReturnSizes(method.desc) >> 2) - (isStatic == 0 ? 0 : 1);
    Label start = new Label();
    Label end = new Label();
    Label thrown = new Label();
    method.visitTryCatchBlock(start, end, thrown, null);
    code.push(number);
    method.visitMethodInsn(Opcodes.INVOKESTATIC, HOOK, "enter", "(I)J", false);
    method.visitVarInsn(Opcodes.LSTORE, entered);

    method.visitLabel(start);
    if (isStatic == 0) {
      code.loadThis();
    }
    code.loadArgs();
    int invoke = isStatic == 0 ? Opcodes.INVOKESPECIAL : Opcodes.INVOKESTATIC;
    method.visitMethodInsn(invoke, owner.name, PREFIX + method.name, method.desc, false);
    method.visitLabel(end);
    exit(method, number, entered);
    code.returnValue();

    method.visitLabel(thrown);
    if ((owner.version & 0xffff) >= Opcodes.V1_6) {
      // Written out, since ASM would load the host's classes to work a frame out.
      Object[] locals = new Object[entered + 1];
      Arrays.fill(locals, Opcodes.TOP);
      locals[entered] = Opcodes.LONG;
      method.visitFrame(
          Opcodes.F_FULL, locals.length, locals, 1, new Object[] {"java/lang/Throwable"});
    }
    exit(method, number, entered);
    code.throwException();
    method.visitMaxs(entered + 5, entered + 2);
  }

  private static void exit(MethodVisitor code, int number, int entered) {
    code.visitLdcInsn(number);
    code.visitVarInsn(Opcodes.LLOAD, entered);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, HOOK, "exit", "(IJ)V", false);
  }
}
