package dev.afh.runtime.central;

/** Is told whenever a thread enters and leaves a policy's code. */
public interface PolicyCalls {
  PolicyCalls UNWATCHED = new PolicyCalls() {};

  default void enter() {}

  /** May throw, to end a thread that was given up while it was in the policy. */
  default void leave() {}

  /** Says that the work goes on. May throw, as {@link #leave} may. */
  default void heartbeat() {}
}
