package dev.afh.runtime.cli;

import dev.afh.io.PartialFiles;
import dev.afh.runtime.plugin.ExitCall;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Handles an end that the command did not choose: Ctrl-C, or a plugin's {@code System.exit}. A
 * command that holds a board may first give it back and print its results.
 */
final class ShutdownHook extends Thread {
  private static final long PATIENCE_SECONDS = 30;

  private final Terminal terminal;
  private final CompletableFuture<Integer> exitCode;
  private final Thread commandThread = Thread.currentThread();
  private Optional<String> exitCall = Optional.empty();

  /** Is to be made on the thread that runs the command, and completes {@code exitCode}. */
  ShutdownHook(Terminal terminal, CompletableFuture<Integer> exitCode) {
    super("shutdown");
    this.terminal = terminal;
    this.exitCode = exitCode;
  }

  /** Java starts a hook from the thread that asked to exit, so this is where its stack shows. */
  @Override
  public synchronized void start() {
    boolean isOwnExit = exitCode.isDone() && Thread.currentThread().equals(commandThread);
    exitCall = isOwnExit ? Optional.empty() : ExitCall.describe();
    super.start();
  }

  @Override
  public void run() {
    boolean endsInOrder = !exitCode.isDone() && terminal.interrupt();
    exitCall.ifPresent(terminal::error);
    if (endsInOrder) {
      exitCode.completeOnTimeout(AfhCommand.FAILURE, PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }
    if (exitCall.isPresent()) {
      PartialFiles.deleteAndHalt(AfhCommand.FAILURE);
    } else if (endsInOrder) {
      PartialFiles.deleteAndHalt(exitCode.join());
    }
  }
}
