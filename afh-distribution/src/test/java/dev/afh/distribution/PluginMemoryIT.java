package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.WallClock;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plugins that fill the heap, and full heaps that are no plugin's fault, in a JVM of 48 MB. */
class PluginMemoryIT {
  private static final String KEEP = "return link.allowedChannels();";
  private static final String LIST =
      "static final java.util.List<Object> KEPT = java.util.Collections.synchronizedList(new java.util.ArrayList<>());";
  private static final String LEAK = "KEPT.add(new long[8000]);";
  private static final List<String> BRIEFLY =
      List.of(
          "--scenario=constant-wifi",
          "--seeds=2",
          "--duration=60s",
          "--threads=4",
          "--format=json");

  @TempDir Path folder;

  private Path install(String id, String onEvent, String members) throws IOException {
    return PluginJars.jar(
        folder.resolve("plugins/" + id + ".jar"),
        PluginJars.compile(folder, PluginJars.policy(id, onEvent + KEEP, members)));
  }

  private void installWithListInSelector(String id) throws IOException {
    PluginJars.jar(
        folder.resolve("plugins/" + id + ".jar"),
        PluginJars.compile(
            folder,
            PluginJars.policy(id, "kept.add(new long[8000]);" + KEEP, "")
                .replace(
                    "return event", "var kept = new java.util.ArrayList<long[]>(); return event")));
  }

  private static List<Object> launcher(String collector) {
    return List.of(
        "env",
        "AFH_PLUGINS=plugins",
        "AFH_JAVA_OPTS=-Xmx48m -XX:TieredStopAtLevel=1 -XX:+Use" + collector + "GC",
        Afh.LAUNCHER);
  }

  private Afh.Outcome afh(Object... arguments) throws Exception {
    return Afh.execute(folder, launcher("Serial"), List.of(arguments));
  }

  private static List<String> policiesIn(Afh.Outcome outcome, String list) {
    return outcome.json().required(list).findValuesAsText("policy");
  }

  private static String blame(String id) {
    return "plugin plugins/" + id + ".jar filled the memory: it held about ";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      G1     | KEPT.add(new byte[1 << 20]);                                  | Mine.KEPT
      Serial | for (int i = 0; i < 500; i++) KEPT.add(new int[20]);          | Mine.KEPT
      Serial | while (event.timeMicros() > 1000) KEPT.add(new long[100]);    | Mine.KEPT
      G1     | seen.put(new Object(), new long[8000]);                       | Mine.seen
      """)
  void aLeakFailsOnlyItsPluginAndChangesNoOtherResult(String collector, String leak, String field)
      throws Exception {
    install(
        "leaky",
        leak,
        LIST
            + "java.util.Map<Object, long[]> seen = new java.util.concurrent.ConcurrentHashMap<>();");
    // It holds a fifth of the heap by right, needs it, and runs out of memory beside the leak.
    install(
        "large",
        "if (TABLE.get(0).length + new byte[5000].length == 0) return null;",
        "static final java.util.List<byte[]> TABLE = new java.util.ArrayList<>(java.util.List.of(new byte[9 << 20]));");
    List<String> others = List.of("--policy=large", "--policy=eafh");
    Afh.Outcome outcome =
        Afh.execute(folder, launcher(collector), "compare", BRIEFLY, "--policy=leaky", others);
    assertThat(outcome.err())
        .hasLineCount(1)
        .contains("policy 'leaky' failed", blame("leaky"), "most in " + field + ";");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.json().get("results"))
        .isEqualTo(
            Afh.run("compare", BRIEFLY, "--plugins", folder.resolve("plugins"), others)
                .json()
                .get("results"));
  }

  @Test
  void twoLeaksAreBothNamedThoughOneIsInASelector() throws Exception {
    install("static", LEAK, LIST);
    installWithListInSelector("local");
    Afh.Outcome outcome =
        afh("compare", BRIEFLY, "--policy=static", "--policy=local", "--policy=eafh");
    assertThat(policiesIn(outcome, "results")).containsExactly("eafh");
    assertThat(outcome.err()).hasLineCount(2).contains(blame("static"), "policy 'local' failed");
  }

  @Test
  void aSweepKeepsTheOtherRunsInItsJournal() throws Exception {
    install("leaky", LEAK, LIST);
    List<Object> sweep =
        List.of(
            "sweep",
            BRIEFLY,
            "--policy=noafh",
            "--policy=leaky",
            "--policy=eafh",
            "--vary=link.min_channels=8,9",
            "--out=out");
    Afh.Outcome outcome = afh(sweep);
    assertThat(outcome.err()).contains(blame("leaky"));
    assertThat(policiesIn(outcome, "results")).containsExactly("noafh", "noafh", "eafh", "eafh");
    assertThat(folder.resolve("out/report.html")).isNotEmptyFile();
    assertThat(Afh.run("merge", folder.resolve("out"), "--format=json").json())
        .isEqualTo(outcome.json());
  }

  @Test
  void theCheckNamesALeakAndGoesOn() throws Exception {
    Path jar = install("leaky", "if (event.transmitted() > 1) " + LEAK, LIST);
    Afh.Outcome outcome = afh("plugin", "check", folder.relativize(jar));
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.out().lines().filter(line -> line.contains("FAILED")))
        .singleElement()
        .asString()
        .contains("multi-packet events", blame("leaky"));
    assertThat(outcome.out()).containsPattern("ok +cost");
  }

  @Test
  void aPluginThatFillsTheHeapAsItLoadsIsSkipped() throws Exception {
    install("early", "", LIST + "static { while (KEPT != null) " + LEAK + " }");
    install("late", "", LIST + "public Mine() { while (KEPT != null) " + LEAK + " }");
    Afh.Outcome outcome = afh("compare", BRIEFLY, "--policy=eafh").succeeded();
    assertThat(outcome.err())
        .hasLineCount(2)
        .contains("early.jar: plugin skipped", "late.jar: plugin skipped");
    assertThat(policiesIn(outcome, "results")).containsExactly("eafh");
  }

  @Test
  void aCallThatAsksForTooMuchFailsByItsLineAndSparesTheRunsBesideIt() throws Exception {
    install(
        "greedy",
        "var all = new java.util.ArrayList<long[]>(); while (event.timeMicros() > 1000) all.add(new long[1000]);",
        "");
    Afh.Outcome outcome = afh("compare", BRIEFLY, "--policy=greedy", "--policy=eafh");
    assertThat(outcome.err())
        .hasLineCount(1)
        .contains("policy 'greedy' failed", "threw OutOfMemoryError");
    assertThat(policiesIn(outcome, "results")).containsExactly("eafh");
  }

  /** Runs a program that holds so many megabytes itself, and prints what its comparison found. */
  private Afh.Outcome library(int megabytes, String afh, String policies) throws Exception {
    String program =
        """
        public class Program {
          static final java.util.List<long[]> DATA = new java.util.ArrayList<>();
          public static void main(String[] arguments) {
            var comparison = dev.afh.library.Afh.create()%s.comparison()%s
                .scenario("constant-wifi").seeds(2).threads(2).duration(java.time.Duration.ofMinutes(1));
            while (DATA.size() < %d * 16) DATA.add(new long[8190]);
            try {
              System.out.print(comparison.run().toJson());
            } catch (OutOfMemoryError e) {
              DATA.clear();
              System.out.print("no plugin is blamed");
            }
          }
        }
        """
            .formatted(afh, policies, megabytes);
    Path source = Files.writeString(folder.resolve("Program.java"), program);
    Files.writeString(folder.resolve("Mine.java"), PluginJars.policy("own", LEAK + KEEP, LIST));
    String classPath = folder + ":" + Afh.INSTALLATION.resolve("lib/*");
    String jars;
    try (Stream<Path> files = Files.list(Afh.INSTALLATION.resolve("lib"))) {
      jars =
          files
              .map(Path::toString)
              .filter(name -> name.contains("/afh-") && name.endsWith(".jar"))
              .collect(Collectors.joining(":"));
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    jars,
                    source.toString(),
                    folder.resolve("Mine.java").toString()))
        .isZero();
    return Afh.execute(
            folder,
            Path.of(System.getProperty("java.home"), "bin/java"),
            "-Xmx48m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classPath,
            "Program")
        .succeeded();
  }

  @Test
  void theLibraryNamesAProgramsOwnPolicy() throws Exception {
    Afh.Outcome outcome =
        library(0, ".withPolicy(new Mine())", ".policy(\"eafh\").policy(\"own\")");
    assertThat(policiesIn(outcome, "results")).containsExactly("eafh");
    assertThat(outcome.json().at("/failures/0/reason").asText())
        .contains("Mine filled the memory", "most in Mine.KEPT");
  }

  @Test
  void aHeapThatTheProgramHasFilledIsNoPluginsFault() throws Exception {
    install("modest", "if (KEPT.size() < 150) " + LEAK, LIST);
    Afh.Outcome outcome =
        library(34, ".withPlugins(java.nio.file.Path.of(\"plugins\"))", ".policy(\"modest\")");
    assertThat(outcome.out()).isEqualTo("no plugin is blamed");
  }

  /** Each recording is within the limit for one, and together they do not fit. */
  @Test
  void aHeapThatRecordingsHaveFilledIsNoPluginsFault() throws Exception {
    install("modest", "", LIST + "static { while (KEPT.size() < 150) " + LEAK + " }");
    Path trace = folder.resolve("long.csv");
    try (Writer out = Files.newBufferedWriter(trace)) {
      out.write("time_s,channel,acked\n");
      for (int event = 0; event < 900_000; event++) {
        out.write(event + "," + event * 7 % 37 + "," + Math.min(1, event % 11) + "\n");
      }
    }
    List<Object> traces = new ArrayList<>();
    for (int copy = 0; copy < 8; copy++) {
      traces.add("--trace=" + Files.createLink(folder.resolve(copy + ".csv"), trace));
    }
    Afh.Outcome outcome = afh("compare", traces, "--policy=modest");
    assertThat(outcome.err()).contains("error: out of memory; allow more").doesNotContain("modest");
    assertThat(outcome.code()).isEqualTo(1);
  }

  @Test
  void anExportNamesALeakAndLeavesNothingBehind() throws Exception {
    Map<String, byte[]> entries =
        PluginJars.compile(folder, PluginJars.policy("leaky", LEAK + KEEP, LIST));
    entries.put("META-INF/afh/c/leaky/leaky.h", new byte[0]);
    PluginJars.jar(folder.resolve("plugins/leaky.jar"), entries);
    Afh.Outcome outcome = afh("export", "leaky", "--out=out");
    assertThat(outcome.err()).hasLineCount(1).contains(blame("leaky"), "nothing was exported");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aLiveLinkOutlastsALeakInItsSelector() throws Exception {
    installWithListInSelector("leaky");
    try (Emulator board = new Emulator("--speed=20")) {
      Afh.Outcome outcome =
          afh(
              "run",
              "--port",
              board.port(),
              "--peer",
              Emulator.PEER,
              "--policy=leaky",
              "--duration=40s",
              "--record=live.csv");
      assertThat(outcome.err()).contains(blame("leaky"), "the link stays up");
      assertThat(outcome.code()).isEqualTo(1);
      assertThat(folder.resolve("live.csv"))
          .content()
          .as("every event of the 40 s")
          .hasLineCount(2001);
    }
  }

  @Test
  void aProxysHostOutlastsALeak() throws Exception {
    install(
        "leaky",
        "KEPT.add(new byte[1 << 20]); if (KEPT.size() > 0) return ChannelMap.range(0, 19);",
        LIST);
    Path err = folder.resolve("err");
    try (ScriptedController controller = new ScriptedController(WallClock.SYSTEM)) {
      Process proxy =
          new ProcessBuilder(
                  Afh.words(
                      launcher("G1"),
                      "proxy",
                      "--port",
                      controller.port(),
                      "--listen=0",
                      "--policy=leaky"))
              .directory(folder.toFile())
              .redirectOutput(Redirect.DISCARD)
              .redirectError(err.toFile())
              .start();
      try {
        Matcher port = Pattern.compile("listening on \\S+:(\\d+)\\D").matcher("");
        Afh.eventually(() -> port.reset(Files.readString(err)).find());
        try (H4Socket host = new H4Socket(Integer.parseInt(port.group(1)))) {
          host.ask(ScriptedController.RESET, "");
          assertThat(controller.start(1, ScriptedController.connection(1, 1, true, 0)))
              .isEqualTo(host.next());
          controller.reportUntilMap("0-19", 1);
          controller.reportUntilMap("0-36", 1);
          String data = H4Socket.frame(4, "0B 2A");
          controller.send(data);
          assertThat(host.next()).isEqualTo(data);
          host.send(data);
          Afh.eventually(() -> controller.received.contains(data));
        }
        Afh.eventually(() -> Files.readString(err).contains("every link goes on without it"));
        assertThat(err).content().contains(blame("leaky")).doesNotContain("OutOfMemoryError");
      } finally {
        proxy.destroyForcibly();
      }
    }
  }
}
