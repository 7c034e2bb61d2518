package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.library.AfhException;
import dev.afh.library.Findings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AuthoringIT {
  private static final String GOOD = "return link.allowedChannels();";

  @TempDir Path folder;

  static Stream<Path> bundledPlugins() {
    return Arrays.stream(Afh.INSTALLATION.resolve("plugins").toFile().listFiles())
        .map(File::toPath)
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("bundledPlugins")
  void everyBundledPolicyConforms(Path jar) {
    Afh.Outcome outcome = Afh.run("plugin", "check", jar);
    assertThat(outcome.out()).contains(" passes", "µs an event").doesNotContain("FAILED");
    assertThat(outcome.code()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      valid maps                | if (link.minChannels() == 2 && event.activeMap().size() == 37) return ChannelMap.of(3);
      the floor                 | if (link.minChannels() == 15) return ChannelMap.range(0, 13);
      the mask                  | if (link.minChannels() > 0) return ChannelMap.ALL;
      same seed, same decisions | if (event.activeMap().size() > 30 && link.minChannels() == 6 && Math.random() < 0.5) return link.allowedChannels().without(1);
      no shared state           | if (count++ % 2 == 0 && link.minChannels() == 6) return link.allowedChannels().without(1);
      total loss                | count = event.acknowledged() > 0 ? 0 : count + 1; if (count > 5000) return null;
      gaps                      | if (event.timeMicros() > 20_000_000_000L) throw new IllegalStateException();
      multi-packet events       | int share = event.acknowledged() / event.transmitted();
      cost                      | if (link.allowedChannels().size() == 37 && link.minChannels() == 6) java.util.concurrent.locks.LockSupport.parkNanos(600_000);
      """)
  void eachCheckCatchesItsFault(String check, String fault) throws IOException {
    Path jar =
        PluginJars.jar(
            folder.resolve("p.jar"),
            PluginJars.compile(
                folder, PluginJars.policy("faulty", fault + GOOD, "static int count;")));
    Afh.Outcome outcome = Afh.run("plugin", "check", jar);
    assertThat(outcome.code()).isEqualTo(1);
    List<String> failed =
        outcome
            .out()
            .lines()
            .filter(line -> line.startsWith("  FAILED"))
            .map(line -> line.split("  +", -1)[2])
            .toList();
    // A policy that disagrees with itself also disagrees with itself beside a neighbour.
    assertThat(failed)
        .isEqualTo(
            check.startsWith("same seed") ? List.of(check, "no shared state") : List.of(check));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      return ChannelMap.range(0, link.minChannels() - 1).intersection(link.allowedChannels()); | ''  | FAILED  the mask
      event.rssiDbm().getAsInt(); return link.allowedChannels();                                | ''  | threw NoSuchElementException
      return settings.keepChannels() == 1 && link.minChannels() == 6 && Math.random() < 0.5 ? link.allowedChannels().without(1) : link.allowedChannels(); | public java.util.Map<String, Settings> presets() { return java.util.Map.of("wild", new Settings(1)); } | subtle:preset=wild differs
      """)
  void subtlerFaultsAreCaughtToo(String onEvent, String members, String finding)
      throws IOException {
    assertThat(
            Afh.run(
                    "plugin",
                    "check",
                    PluginJars.jar(
                        folder.resolve("p.jar"),
                        PluginJars.compile(folder, PluginJars.policy("subtle", onEvent, members))))
                .out())
        .contains(finding);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      public void onParameters(LinkParameters timing) { int events = 1 / (int) (timing.subrateFactor() - 500); } | FAILED  new parameters +onParameters threw ArithmeticException
      public boolean onHangUp() { throw new IllegalStateException(); }                                           | FAILED  hang-ups +onHangUp\\(\\) threw IllegalStateException
      public void onEnd() { throw new IllegalStateException(); }                                                 | FAILED  valid maps +onEnd\\(\\) threw IllegalStateException
      """)
  void theOptionalMethodsAreCalled(String method, String finding) throws IOException {
    String source =
        PluginJars.policy("faulty", "", "")
            .replace(
                "event -> {  }",
                "new ChannelSelector() { public ChannelMap onEvent(ConnectionEvent event) { %s } %s }"
                    .formatted(GOOD, method));
    Path jar = PluginJars.jar(folder.resolve("p.jar"), PluginJars.compile(folder, source));
    assertThat(Afh.run("plugin", "check", jar).out()).containsPattern(finding);
  }

  @Test
  void theExampleIsWhatPluginNewWritesAndTheGuideShowsIt() throws IOException {
    Path project = folder.resolve("cooldown");
    Afh.run("plugin", "new", project).succeeded();
    try (Stream<Path> files = Files.walk(project)) {
      assertThat(files.filter(file -> Files.isRegularFile(file) && !file.endsWith("afh-api.jar")))
          .hasSize(6)
          .allSatisfy(
              file ->
                  assertThat(file)
                      .hasSameTextualContentAs(
                          Afh.CHECKOUT
                              .resolve("examples/plugin")
                              .resolve(project.relativize(file))));
    }
    assertThat(project.resolve("src/main/java/org/example/afh/CooldownPolicy.java"))
        .content()
        .contains(javaIn("docs/writing-a-policy.md"));
    assertThat(Afh.CHECKOUT.resolve("examples/library/org/example/afh/CompareThenRun.java"))
        .content()
        .contains(javaIn("docs/library.md"));
  }

  private static List<String> javaIn(String page) throws IOException {
    List<String> lines =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Afh.CHECKOUT.resolve(page)))
            .results()
            .flatMap(block -> block.group(1).lines())
            .map(String::strip)
            .toList();
    assertThat(lines).isNotEmpty();
    return lines;
  }

  @ParameterizedTest
  @CsvSource({
    "taken, exists already",
    "eafh, is installed",
    "afh-policy, is reserved",
    "link, is reserved",
    "My Idea, cannot be a policy's id",
    "9lives, cannot be a policy's id"
  })
  void pluginNewRefusesABadNameAndTouchesNothing(String name, String message) throws IOException {
    Files.createDirectory(folder.resolve("taken"));
    Afh.Outcome outcome = Afh.run("plugin", "new", folder.resolve(name));
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
    assertThat(folder.toFile().list()).containsExactly("taken");
  }

  @Test
  void theLibraryExampleComparesAndRunsOnABoard() throws Exception {
    try (Emulator board = new Emulator("--speed", 20)) {
      Afh.Outcome outcome =
          Afh.execute(
                  folder,
                  Path.of(System.getProperty("java.home"), "bin", "java"),
                  List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                  "-cp",
                  Afh.INSTALLATION + "/lib/*",
                  Afh.CHECKOUT.resolve("examples/library/org/example/afh/CompareThenRun.java"),
                  board.port(),
                  Emulator.PEER)
              .succeeded();
      assertThat(outcome.out())
          .contains(
              "spectrum is best.",
              "The higher PDR in simulation: spectrum",
              "simulated on a virtual board: 1 run of 10s");
    }
  }

  @Test
  void theLibraryRunsAPolicyObjectAndSpeaksItsOwnException() {
    dev.afh.library.Afh afh =
        dev.afh.library.Afh.create().withPolicy(new org.example.afh.CooldownPolicy());
    Findings findings =
        afh.comparison()
            .scenario("heavy-wifi")
            .policy("cooldown:rest_time=1h")
            .link("min_channels", "30")
            .seeds(2)
            .duration(Duration.ofMinutes(1))
            .run();
    assertThat(findings.rows())
        .singleElement()
        .satisfies(row -> assertThat(row.mean("median_channels")).isEqualTo(30));
    assertThat(findings.verdicts())
        .singleElement()
        .matches(verdict -> verdict.best().isEmpty() && !verdict.isClear())
        .satisfies(verdict -> assertThat(verdict.source()).isEqualTo("heavy-wifi"));
    findings.writeTo(folder);
    assertThat(folder.resolve("results.json")).hasContent(findings.toJson());
    assertThatThrownBy(() -> afh.comparison().policy("cooldwn").run())
        .isInstanceOf(AfhException.class)
        .hasMessageContaining("did you mean 'cooldown'?");
  }
}
