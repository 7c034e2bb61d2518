package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import dev.afh.io.settings.SearchRange;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.source.scenario.Scenarios;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each C twin returns its Java's map in every event, on every built-in scenario and both link
 * models, on the host and on an emulated Cortex-M4F. For longer runs, set {@code afh.twinDuration}.
 */
@Execution(ExecutionMode.CONCURRENT)
class TwinsIT {
  /** The policies with a twin. */
  static final List<String> POLICIES = List.of("pdr-exclusion", "eafh", "spectrum");

  /** A policy with other settings, and then any link settings. */
  private static final List<String> VARIANTS =
      List.of(
          "pdr-exclusion:preset=dcoss min_update_spacing=0s channel_selection=1",
          "pdr-exclusion:window=7,threshold=0.857143,min_channels=25 blocked_wifi_channels=11",
          "eafh:preset=firmware min_update_spacing=0s blocked_channels=0-3 min_channels=20",
          "eafh:short_window=3,long_window=7,exclusion_threshold=0.666667,base_exclusion=130ms,"
              + "alpha=0.333,inclusion_threshold=1.7 interval=30ms update_notice=9",
          "eafh:short_window=1,long_window=10,base_exclusion=5ms,alpha=1000"
              + " phy=2M payload_bytes=251 send_every=10ms peripheral_latency=2 sender=peripheral",
          "eafh:inclusion=timeout,timeout=3s,short_window=100,long_window=1000,"
              + "exclusion_threshold=0.99 supervision_timeout=100ms",
          "eafh:inclusion=never,min_channels=30",
          "spectrum:tolerance=0.005,update_cost=0 min_update_spacing=0s min_channels=2",
          "spectrum:tolerance=0.2,update_cost=30 blocked_wifi_channels=1 channel_selection=1",
          "spectrum:tolerance=0.02,update_cost=0.3 min_channels=20 interval=7.5ms"
              + " phy=2M payload_bytes=100 send_every=0s");

  @TempDir Path scratch;

  static Stream<String> policies() {
    return POLICIES.stream();
  }

  static Stream<String> variants() {
    return VARIANTS.stream();
  }

  @ParameterizedTest
  @MethodSource("policies")
  void agreesWithItsDefaultsAndFitsASmallProcessor(String policy) throws Exception {
    ExportedC export = export(policy, "130s");
    ExportedC.agreed(export.checkOnHost());
    String printed = ExportedC.agreed(export.measureOnCortexM4());

    Map<String, Integer> counts = ExportedC.counts(printed);
    assertThat(counts.get("flash_bytes")).isBetween(500, 16_000);
    assertThat(counts.get("mean_instructions")).isBetween(50, 5_000);
    assertThat(counts.get("worst_instructions")).isBetween(50, 64_000);
    assertThat(counts.get("static_bytes")).as("state that the caller does not own").isZero();
    assertThat(printed)
        .as("no heap, no doubles, and no library but <string.h> and 64-bit arithmetic")
        .containsPattern("(?m)^library_calls( (mem(set|cpy|move|cmp)|__aeabi_u?l(divmod|2f)))*$");
  }

  @ParameterizedTest
  @MethodSource("variants")
  void agreesWithOtherSettings(String variant) throws Exception {
    ExportedC export = export(variant, "35s");
    ExportedC.agreed(export.checkOnHost());
    ExportedC.agreed(export.checkOnCortexM4());
  }

  /** A user may start from a twin, whose table of settings an export leaves out. */
  @ParameterizedTest
  @MethodSource("policies")
  void isAlsoAPluginWithTheSameSettingsAndResults(String policy) throws Exception {
    Path sources = Afh.CHECKOUT.resolve("afh-" + policy + "/src/main/c");
    Path api = Afh.CHECKOUT.resolve("afh-api/src/main/resources/dev/afh/api");
    StringBuilder source = new StringBuilder();
    try (Stream<Path> files = Files.list(sources)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".c")).toList()) {
        source.append(Files.readString(file).replace(".id = \"" + policy, ".id = \"twin"));
      }
    }
    Path plugin = ExportedC.plugin(scratch, source.toString(), "CPATH=" + sources + ":" + api);

    JsonNode listed = Afh.run("policies", "--plugins", plugin, "--format=json").json();
    Map<String, JsonNode> byId =
        Maps.uniqueIndex(listed.get("policies"), p -> p.get("id").asText());
    for (String part : List.of("settings", "presets", "needs")) {
      assertThat(byId.get("twin").get(part)).isEqualTo(byId.get(policy).required(part));
    }
    assertThat(rangesOf(plugin))
        .isEqualTo(rangesOf(Afh.INSTALLATION.resolve("plugins/afh-" + policy + ".jar")));
    JsonNode results =
        Afh.compare(
            "--plugins=" + plugin,
            "--policy=" + policy,
            "--policy=twin",
            "--scenario=fast-dynamics",
            "--seeds=1");
    assertThat(results.get(results.size() - 1).get("metrics"))
        .isEqualTo(results.get(results.size() - 2).required("metrics"));
  }

  private static List<Optional<SearchRange>> rangesOf(Path plugin) {
    return PluginJars.load(plugin).allSettings().stream().map(Setting::range).toList();
  }

  private ExportedC export(String variant, String duration) throws Exception {
    List<String> words = Splitter.on(' ').splitToList(variant);
    return ExportedC.of(
        scratch,
        words.get(0),
        words.stream().skip(1).map(setting -> "--set=link." + setting).toList(),
        Scenarios.BUILT_IN.stream().map(name -> "--scenario=" + name).toList(),
        "--duration",
        System.getProperty("afh.twinDuration", duration));
  }
}
