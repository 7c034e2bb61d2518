package dev.afh.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.eafh.EafhPolicy;
import dev.afh.runtime.plugin.authoring.PluginProject;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import dev.afh.runtime.plugin.wasm.WasmProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/**
 * What an event costs a policy in C, with its share of making the connection's instance. It needs
 * make, clang and lld.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(PerEvent.EVENTS)
public class WasmCall {
  private static final String ECHO =
      """
      #include "afh.h"
      static void start(void *state, const void *settings, const afh_link *link) {}
      static afh_map on_event(void *state, const afh_event *event) { return event->active_map; }
      const afh_policy echo = {
        .version = AFH_VERSION, .id = "echo", .description = "Wants the active map",
        .start = start, .on_event = on_event};
      AFH_EXPORT(echo);
      """;

  private final ConnectionEvent[] events = PerEvent.eventsUnder(new EafhPolicy());
  private final AfhPolicy<?> echo = policy(template -> ECHO);
  private final AfhPolicy<?> template = policy(UnaryOperator.identity());

  static void run() throws RunnerException {
    PerEvent.measure(WasmCall.class);
  }

  /** Copying the event in, the call, and checking the map that comes back. */
  @Benchmark
  public long callAlone() {
    return PerEvent.decide(start(echo), events);
  }

  /** The policy that {@code afh plugin new --language c} writes. */
  @Benchmark
  public long newProjectDecides() {
    return PerEvent.decide(start(template), events);
  }

  private static <C extends Record> ChannelSelector start(AfhPolicy<C> policy) {
    return policy.start(policy.defaults(), PerEvent.context());
  }

  private static AfhPolicy<?> policy(UnaryOperator<String> edit) {
    try {
      return WasmPolicy.of(WasmProgram.compile(build(edit)), System.err::println);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] build(UnaryOperator<String> edit) throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("afh-benchmark");
    try {
      Path project = scratch.resolve("subject");
      PluginProject.create(project, PluginProject.Language.C, List.of(), scratch);
      Path source = project.resolve("policy.c");
      Files.writeString(source, edit.apply(Files.readString(source)));
      ProcessBuilder make = new ProcessBuilder("make", "--silent", "WARNINGS=");
      if (make.directory(project.toFile()).inheritIO().start().waitFor() != 0) {
        throw new IOException("make failed; install clang and lld");
      }
      return Files.readAllBytes(project.resolve("subject.wasm"));
    } finally {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
