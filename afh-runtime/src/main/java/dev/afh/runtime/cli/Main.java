package dev.afh.runtime.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.firmware.WallClock;
import dev.afh.runtime.wiring.Installation;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.CompletableFuture;

/** The entry point, which gives the command the process's own streams. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {

    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    Writer out =
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    // Whatever a plugin prints must not end up among the results.
    System.setOut(System.err);
    // Java 17 cannot tell whether stderr alone is a terminal, so the launcher does.
    Terminal terminal = new Terminal(out, err, Boolean.getBoolean("afh.stderr.terminal"));
    CompletableFuture<Integer> exitCode = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new ShutdownHook(terminal, exitCode));
    exitCode.complete(
        new AfhCommand(terminal, Installation.current(), WallClock.SYSTEM).execute(arguments));
    System.exit(exitCode.join());
  }
}
