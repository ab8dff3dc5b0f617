package dev.il2heap.agent.monitor;

/**
 * The totals of one wrapped method. JMX shows it as composite data.
 *
 * @param allocatedBytes -1 while no collector's counter is known
 * @param unmeasuredCalls those that began before the collector was found, and so add no bytes
 */
public record MethodCalls(String method, long calls, long allocatedBytes, long unmeasuredCalls) {}
