package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import dev.afh.firmware.Threads;
import dev.afh.firmware.WallClock;
import dev.afh.runtime.cli.AfhCommand;
import dev.afh.runtime.cli.Terminal;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.plugin.wasm.FunctionNames;
import dev.afh.runtime.wiring.Installation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** Runs the assembled installation, with its real plugin jars. */
final class Afh {
  static final Path INSTALLATION = Path.of(System.getProperty("afh.installation"));
  static final Path CHECKOUT = Path.of(System.getProperty("afh.checkout")).normalize();
  static final Path LAUNCHER = INSTALLATION.resolve("bin/afh");

  /**
   * Its 5 s pass in under one for a policy that is in a method or C function named {@code hang}.
   * All other code has the real 5 s, so a slow machine causes no false hang.
   */
  private static final Watchdog WATCHDOG =
      new Watchdog(
          thread ->
              isInHang(thread.getStackTrace()) ? Duration.ofSeconds(2) : Watchdog.CHECK_INTERVAL);

  private Afh() {}

  private static boolean isInHang(StackTraceElement[] stack) {
    return FunctionNames.place(stack).contains(" hang()")
        || Arrays.stream(stack).anyMatch(frame -> frame.getMethodName().equals("hang"));
  }

  record Outcome(int code, String out, String err) {
    JsonNode json() {
      try {
        return new ObjectMapper().readTree(out);
      } catch (IOException e) {
        throw new AssertionError(out + err, e);
      }
    }

    Outcome succeeded() {
      assertThat(code).as(err).isZero();
      return this;
    }
  }

  /** In this JVM, which is quick. Arguments that are lists are spread. */
  static Outcome run(Object... arguments) {
    return new Running(arguments).await();
  }

  static Outcome run(WallClock clock, Object... arguments) {
    return new Running(clock, arguments).await();
  }

  /** A command on a thread of its own. */
  static final class Running implements AutoCloseable {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final Terminal terminal;
    private final CompletableFuture<Integer> code;

    Running(Object... arguments) {
      this(WallClock.SYSTEM, List.of(arguments));
    }

    Running(WallClock clock, Object... arguments) {
      this(false, clock, arguments);
    }

    /** With a terminal as its stderr. */
    static Running displayed(WallClock clock, Object... arguments) {
      return new Running(true, clock, arguments);
    }

    private Running(boolean isInteractive, WallClock clock, Object[] arguments) {
      terminal = new Terminal(out, new PrintWriter(err), isInteractive);
      code =
          CompletableFuture.supplyAsync(
              () ->
                  new AfhCommand(terminal, new Installation(INSTALLATION, WATCHDOG), clock)
                      .execute(words(arguments).toArray(String[]::new)),
              work -> Threads.start("afh", work));
    }

    String out() {
      return out.toString();
    }

    String err() {
      return err.toString();
    }

    /** Waits until it has said something on stderr so many times. */
    void awaitErr(String text, int times) {
      eventually(() -> Splitter.on(text).splitToList(err()).size() > times || code.isDone());
      assertThat(Splitter.on(text).splitToList(err())).as(err()).hasSizeGreaterThan(times);
    }

    Outcome await() {
      int exitCode = code.orTimeout(3, TimeUnit.MINUTES).join();
      return new Outcome(exitCode, out(), err());
    }

    boolean hasEnded() {
      return code.isDone();
    }

    /** As Ctrl-C. */
    Outcome interrupt() {
      terminal.interrupt();
      return await();
    }

    @Override
    public void close() {
      interrupt();
    }
  }

  static void eventually(Callable<Boolean> condition) {
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .until(condition);
  }

  /** The {@code results} of a comparison that must succeed. */
  static JsonNode compare(Object... arguments) {
    return run("compare", List.of(arguments), "--format", "json").succeeded().json().get("results");
  }

  /** A flag for each installed policy. */
  static List<String> everyPolicy() {
    return run("policies", "--format", "json").json().findValuesAsText("id").stream()
        .map(id -> "--policy=" + id)
        .toList();
  }

  static double mean(JsonNode result, String metric) {
    return result.required("metrics").required(metric).required("mean").doubleValue();
  }

  /** Any program, as a process. */
  static Outcome execute(Path folder, Object... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(words(command))
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    if (builder.command().stream().anyMatch(word -> word.contains(LAUNCHER.toString()))) {
      builder.environment().putIfAbsent("AFH_JAVA_OPTS", QuickStart.OPTIONS);
    }
    Process process = builder.start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("it ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Options of Java for commands that are mostly its start. They are made at their first use. */
  private static final class QuickStart {
    static final String OPTIONS = "-XX:TieredStopAtLevel=1" + archiveClasses();

    /** A command starts without the archive if Java could not write it. */
    private static String archiveClasses() {
      try {
        // Not in the checkout, whose path may have spaces, at which the launcher splits options.
        Path archive = Files.createTempFile("afh", ".jsa");
        archive.toFile().deleteOnExit();
        ProcessBuilder builder =
            new ProcessBuilder(words(LAUNCHER, "compare", "--seeds=2", "--duration=10s"))
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.DISCARD);
        builder
            .environment()
            .put("AFH_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:ArchiveClassesAtExit=" + archive);
        return builder.start().onExit().join().exitValue() == 0
            ? " -XX:SharedArchiveFile=" + archive
            : "";
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            argument ->
                argument instanceof List<?> list
                    ? words(list.toArray()).stream()
                    : Stream.of(argument.toString()))
        .toList();
  }
}
