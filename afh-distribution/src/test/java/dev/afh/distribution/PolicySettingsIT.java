package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.io.settings.SearchRange;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Search ranges, internal settings and needs that depend on settings, in Java and in C alike. */
class PolicySettingsIT {
  private static final String JAVA =
      """
      import dev.afh.api.*;
      import java.time.Duration;
      import java.util.*;
      public class Mine implements AfhPolicy<Mine.Settings> {
        record Settings(
            @Range(min = "0.1", max = "0.9") double share,
            @Range(min = "20ms", max = "1m", logarithmic = true) Duration pause,
            @Range(min = "10", max = "30", internal = true) int secret,
            boolean listens) {}
        public String id() { return "mine"; }
        public String description() { return "a test"; }
        public Settings defaults() { return new Settings(0.5, Duration.ofSeconds(1), 20, false); }
        public Map<String, Settings> presets() {
          return Map.of("other", new Settings(0.25, Duration.ofSeconds(1), 21, false));
        }
        public Set<Measurement> requiredMeasurements(Settings settings) {
          return settings.listens() ? Set.of(Measurement.ENERGY) : Set.of();
        }
        public ChannelSelector start(Settings settings, LinkContext link) {
          return new ChannelSelector() {
            long surveys;
            public ChannelMap onEvent(ConnectionEvent event) { return ChannelMap.range(0, settings.secret() - 1); }
            public void onSurvey(EnergySurvey survey) { surveys++; }
            public Map<String, Long> counters() { return Map.of("surveys", surveys); }
          };
        }
      }
      """;

  private static final String C =
      WasmFiles.policy(
          "mine",
          """
          typedef struct { float share; int64_t pause; int32_t secret; uint8_t listens; } own;
          const own defaults = {0.5F, AFH_SECONDS(1), 20, 0}, other = {0.25F, AFH_SECONDS(1), 21, 0};
          const afh_preset presets[] = {{"other", &other}, AFH_END};
          const afh_setting rows[] = {
              AFH_FLOAT(own, share, 0, 1, ""), AFH_DURATION(own, pause, 0, INT64_MAX, ""),
              AFH_INTEGER(own, secret, 1, 37, ""), AFH_BOOLEAN(own, listens, ""), AFH_END};
          const afh_range ranges[] = {
              AFH_RANGE(secret, 10, 30, AFH_INTERNAL), AFH_RANGE(share, 0.1F, 0.9F, 0),
              AFH_RANGE(pause, AFH_MILLISECONDS(20), AFH_SECONDS(60), AFH_LOGARITHMIC), AFH_END};
          static int64_t surveys;
          static void on_survey(void *state, const afh_survey *survey) { surveys++; }
          static int64_t counter(const void *state, int index) { return surveys; }
          static uint32_t needs(const void *settings) { return ((const own *)settings)->listens ? AFH_ENERGY : 0; }
          const char *const names[] = {"surveys", 0};
          """,
          "return AFH_CHANNEL(((const own *)chosen)->secret) - 1;",
          """
          .settings_size = sizeof(own), .defaults = &defaults, .settings = rows, .presets = presets,
          .ranges = ranges, .required_for = needs, .on_survey = on_survey,
          .counter_names = names, .counter = counter
          """);

  private static final List<String> BRIEFLY =
      List.of("--scenario=constant-wifi", "--seeds=1", "--duration=5s");

  @TempDir static Path folder;

  @BeforeAll
  static void build() throws Exception {
    PluginJars.jar(folder.resolve("mine.jar"), PluginJars.compile(folder, JAVA));
    new WasmFiles(folder).install("mine", C);
  }

  static Stream<Path> plugins() {
    return Stream.of(folder.resolve("mine.jar"), folder.resolve("plugins/mine.wasm"));
  }

  @ParameterizedTest
  @MethodSource("plugins")
  void rangesAreReadAsUsersWouldWriteThem(Path plugin) {
    assertThat(
            PluginJars.load(plugin).allSettings().stream().flatMap(each -> each.range().stream()))
        .containsExactly(
            new SearchRange("0.1", "0.9", false, false),
            new SearchRange("20ms", "1m", true, false),
            new SearchRange("10", "30", false, true));
  }

  @ParameterizedTest
  @MethodSource("plugins")
  void anInternalSettingIsNeitherListedNorSuggested(Path plugin) {
    for (String format : List.of("table", "json")) {
      assertThat(Afh.run("policies", "--plugins", plugin, "--format", format).succeeded().out())
          .contains("listens", "0.25")
          .doesNotContain("secret");
    }
    Afh.Outcome typo =
        Afh.run("compare", "--plugins", plugin, BRIEFLY, "--policy=mine:secret=9,secrat=9");
    assertThat(typo.err().substring(typo.err().indexOf("unknown key")))
        .contains("'secrat'", "listens")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @MethodSource("plugins")
  void anInternalSettingCanBeSetEvenOutsideItsRangeAndThenShows(Path plugin) {
    JsonNode output =
        Afh.run(
                "compare",
                "--plugins",
                plugin,
                BRIEFLY,
                "--policy=mine",
                "--policy=mine:secret=9",
                "--format=json")
            .succeeded()
            .json();
    assertThat(output.get("results"))
        .map(result -> Afh.mean(result, "median_channels"))
        .containsExactly(20.0, 9.0);
    assertThat(output.get("policies"))
        .map(policy -> policy.findValuesAsText("secret").stream().distinct().toList())
        .containsExactly(List.of(), List.of("9"));
  }

  @ParameterizedTest
  @MethodSource("plugins")
  void aNeedCanDependOnTheSettings(Path plugin) {
    assertThat(
            Afh.compare(
                "--plugins", plugin, BRIEFLY, "--policy=mine", "--policy=mine:listens=true"))
        .map(result -> result.at("/counters/surveys/mean").doubleValue() > 0)
        .containsExactly(false, true);
  }
}
