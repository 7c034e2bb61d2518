package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginsIT {
  private static final String KEEP = "return ChannelMap.range(0, settings.keepChannels() - 1);";

  @TempDir Path folder;

  private Path plugins() {
    return folder.resolve("plugins");
  }

  private void install(String id, String onEvent, String members) throws IOException {
    PluginJars.jar(
        plugins().resolve(id + ".jar"),
        PluginJars.compile(folder, PluginJars.policy(id, onEvent, members)));
  }

  private List<Object> briefly() {
    return List.of(
        "--plugins", plugins(), "--scenario", "constant-wifi", "--seeds", 2, "--duration", "10s");
  }

  @Test
  void anOutsidePolicyTakesPartWithSettingsFromYaml() throws IOException {
    install("mine", KEEP, "");
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"),
            "policies: [eafh, mine, {id: mine, label: twelve, settings: {keep_channels: 12}}]");
    JsonNode results = Afh.compare(experiment, briefly());
    assertThat(results.findValuesAsText("label")).containsExactly("eafh", "mine", "twelve");
    assertThat(Afh.mean(results.get(1), "median_channels")).isEqualTo(20);
    assertThat(Afh.mean(results.get(2), "median_channels")).isEqualTo(12);
    assertThat(results.get(2).get("settings")).hasToString("{\"keep_channels\":12}");
  }

  @Test
  void policiesAreListedWithOriginSettingsAndPresets() throws IOException {
    install("mine", KEEP, "");
    assertThat(Afh.run("policies", "--plugins", plugins()).succeeded().out())
        .contains(
            "from " + plugins().resolve("mine.jar"),
            "afh-eafh.jar",
            "preset dcoss: exclusion_threshold=0.95,alpha=1")
        .containsPattern("keep_channels +20");
  }

  @Test
  void eachPluginSeesItsOwnLibrariesAndNoneOfTheRuntimes() throws IOException {
    String useGuava =
        """
        for (String hidden : new String[] {"com.google.inject.Guice", "dev.afh.runtime.cli.Main", "dev.afh.eafh.EafhPolicy"}) {
          try {
            Thread.currentThread().getContextClassLoader().loadClass(hidden);
            return null;
          } catch (ClassNotFoundException expected) {}
        }
        return ChannelMap.range(1, com.google.common.base.Strings.count());
        """;
    for (int count : List.of(8, 9)) {
      String guava =
          "package com.google.common.base; public class Strings { public static int count() { return "
              + count
              + "; } }";
      Map<String, byte[]> classes =
          PluginJars.compile(folder, PluginJars.policy("own" + count, useGuava, ""), guava);
      String library = "com/google/common/base/Strings.class";
      Path home = plugins().resolve("own" + count);
      PluginJars.jar(home.resolve("guava.jar"), Map.of(library, classes.remove(library)));
      PluginJars.jar(home.resolve("policy.jar"), classes);
      Files.copy(PluginJars.apiJar(), home.resolve("api.jar"));
    }
    assertThat(Afh.compare(briefly(), "--policy", "own8", "--policy", "own9"))
        .extracting(result -> Afh.mean(result, "median_channels"))
        .containsExactly(8.0, 9.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      return event.timeMicros() < 2_000_000 ? ChannelMap.ALL : null; | onEvent at 2s returned null
      throw new IllegalStateException("oops");                       | threw IllegalStateException: oops (Mine.java, line 10)
      throw new StackOverflowError();                                | threw StackOverflowError
      return new ChannelMap(0xe000000000L);                          | sets bits above channel 36
      """)
  void aFaultyPolicyFailsAloneAndByName(String onEvent, String reason) throws IOException {
    install("faulty", onEvent, "");
    Afh.Outcome outcome =
        Afh.run(
            "compare",
            briefly(),
            "--policy",
            "faulty",
            "--policy",
            "eafh",
            "--format",
            "json",
            "--record",
            folder.resolve("runs"));
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err())
        .hasLineCount(1)
        .contains("policy 'faulty' failed on constant-wifi: with seed 1", reason);
    assertThat(outcome.json().get("results").findValuesAsText("policy")).containsExactly("eafh");
    assertThat(outcome.json().get("failures").findValuesAsText("policy")).containsExactly("faulty");
    assertThat(folder.resolve("runs").toFile().list())
        .containsExactlyInAnyOrder("constant-wifi_eafh_seed1.csv", "constant-wifi_eafh_seed2.csv");
  }

  @Test
  void correctionsAreCountedAndShown() throws IOException {
    install("mine", KEEP, "");
    assertThat(Afh.run("compare", briefly(), "--policy", "mine:keep_channels=1").succeeded().out())
        .contains(
            "mine:keep_channels=1 broke the mask or the floor, and was corrected: 1.0 maps a run");
  }

  @Test
  void aPolicyIsLeftOutByNameWhereASourceLacksWhatItNeeds() throws IOException {
    install(
        "signal",
        "return ChannelMap.range(0, -event.rssiDbm().orElseThrow() / 5);",
        "public java.util.Set<Measurement> requiredMeasurements() { return java.util.Set.of(Measurement.RSSI); }");
    Path trace =
        Files.writeString(
            folder.resolve("t.csv"),
            "time_s,channel,acked,rssi_dbm\n0,1,1,-50\n0.02,2,1,-50\n9.98,2,1,-50\n");
    Afh.Outcome outcome =
        Afh.run("compare", briefly(), "--trace", trace, "--policy", "signal", "--format", "json")
            .succeeded();
    assertThat(outcome.err())
        .contains("policy 'signal' is left out on constant-wifi: it needs rssi");
    assertThat(outcome.json().get("results"))
        .singleElement()
        .satisfies(result -> assertThat(Afh.mean(result, "median_channels")).isEqualTo(11));
  }

  @Test
  void brokenPluginsAreNamedAndTheOthersRun() throws IOException {
    install("eafh", KEEP, "");
    install(
        "stillborn", KEEP, "public Mine() { throw new IllegalStateException(\"no licence\"); }");
    Files.writeString(plugins().resolve("text.jar"), "hello");
    PluginJars.jar(plugins().resolve("library.jar"), Map.of("readme", new byte[0]));
    Afh.Outcome outcome = Afh.run("compare", briefly(), "--format", "json").succeeded();
    assertThat(outcome.err())
        .hasLineCount(4)
        .contains(
            "eafh.jar: policy 'eafh' is skipped",
            "stillborn.jar: plugin skipped: loading it threw IllegalStateException: no licence",
            "text.jar: plugin skipped: not a readable jar",
            "library.jar: plugin skipped: it has no META-INF");
    assertThat(outcome.json().get("results").findValuesAsText("policy"))
        .startsWith("noafh", "pdr-exclusion", "eafh");
  }

  @Test
  void whatAPluginPrintsStaysOutOfTheResults() throws Exception {
    install("chatty", KEEP, "public Mine() { System.out.println(\"hello\"); }");
    Afh.Outcome outcome =
        Afh.execute(folder, Afh.LAUNCHER, "compare", briefly(), "--format", "json").succeeded();
    assertThat(outcome.json().get("results").findValuesAsText("policy")).contains("chatty");
    assertThat(outcome.err()).isEqualTo("hello\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a newer Java         | built for a newer Java
      a newer API          | built for a newer afh API
      a missing dependency | a class that it needs is missing
      """)
  void aPluginThatCannotLinkIsNamedWithItsCause(String fault, String cause) throws IOException {
    String library =
        "package %s; public class Later { public static int one() { return 1; } }"
            .formatted(fault.equals("a newer API") ? "dev.afh.api" : "other");
    Map<String, byte[]> classes =
        PluginJars.compile(
            folder,
            PluginJars.policy(
                "mine",
                KEEP,
                "public Mine() { %s.Later.one(); }"
                    .formatted(fault.equals("a newer API") ? "dev.afh.api" : "other")),
            library);
    classes.remove("other/Later.class");
    if (fault.equals("a newer Java")) {
      classes.get("Mine.class")[7] = 120;
    }
    PluginJars.jar(plugins().resolve("mine.jar"), classes);
    Afh.Outcome outcome = Afh.run("compare", briefly(), "--policy", "eafh").succeeded();
    assertThat(outcome.err()).hasLineCount(1).contains("mine.jar: plugin skipped", cause);
  }

  @Test
  void aPolicyThatHangsFailsOnlyWhereItHangs() throws IOException {
    Path quiet =
        Files.writeString(folder.resolve("quiet.yaml"), "{background_loss: 0, interferers: []}");
    install("stuck", "if (event.lost() > 0) hang(); return ChannelMap.ALL;", "");
    Afh.Outcome outcome =
        Afh.run(
            "compare",
            briefly(),
            "--scenario",
            quiet,
            "--policy",
            "stuck",
            "--policy",
            "eafh",
            "--threads",
            1,
            "--format",
            "json");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err())
        .contains("failed on constant-wifi: with seed 1, it hung for 5 s (Mine.java, line 13)");
    assertThat(outcome.json().get("results").findValuesAsText("policy"))
        .containsExactly("eafh", "stuck", "eafh");
  }

  @Test
  void onlyTheUserCanNameAPluginFolder() throws Exception {
    install("mine", KEEP, "");
    assertThat(
            Afh.execute(plugins(), "env", "AFH_PLUGINS=:", Afh.LAUNCHER, "policies")
                .succeeded()
                .out())
        .doesNotContain("mine");
    assertThat(Afh.execute(folder, Afh.LAUNCHER, "policies").succeeded().out())
        .doesNotContain("mine");
    assertThat(
            Afh.execute(folder, "env", "AFH_PLUGINS=plugins", Afh.LAUNCHER, "policies")
                .succeeded()
                .out())
        .contains("mine: a test");
    assertThat(
            Afh.run("compare", Files.writeString(folder.resolve("e.yaml"), "plugins: plugins"))
                .err())
        .contains("no file can load them");
  }
}
