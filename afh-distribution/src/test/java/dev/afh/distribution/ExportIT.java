package dev.afh.distribution;

import static dev.afh.distribution.ExportedC.FIXTURES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.distribution.Afh.Outcome;
import dev.afh.runtime.source.scenario.Scenarios;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code afh export}, as a firmware engineer meets it. */
class ExportIT {
  @TempDir Path scratch;

  @Test
  void theReadmesCommandsCheckItAndAnotherProjectCanLinkIt() throws Exception {
    Prerequisites.program("cmake", "cmake");
    Prerequisites.program("make", "make");
    Prerequisites.program("gcc", "gcc");
    Path folder = scratch.resolve("my firmware/afh");
    Afh.run("export", "eafh:preset=firmware", "--out", folder).succeeded();

    String ofOneLink =
        ExportedC.agreed(Afh.execute(folder, "bash", "-ec", readmeBlock(folder, "sh")));

    Files.writeString(
        folder.resolveSibling("CMakeLists.txt"),
        """
        cmake_minimum_required(VERSION 3.18)
        project(firmware C)
        set(AFH_MAX_LINKS 4)
        add_subdirectory(afh)
        add_executable(firmware afh/example/check.c)
        target_link_libraries(firmware afh)
        """);
    String ofFourLinks =
        ExportedC.agreed(
            Afh.execute(
                folder.getParent(),
                "bash",
                "-ec",
                "cmake -S . -B build && cmake --build build && build/firmware afh/example/vector.txt"));
    assertThat(ofOneLink).doesNotContain(" links");
    assertThat(ofFourLinks).contains("on up to 4 links");
  }

  @Test
  void aLinkThatIsOutOfRangeChangesNothing() throws Exception {
    ExportedC export = ExportedC.of(scratch, "eafh", "--duration=1s");
    for (int links : List.of(1, 3)) {
      Afh.execute(scratch, export.withLinks(links).compile(FIXTURES.resolve("range.c")))
          .succeeded();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "afh_config.h, ALPHA 2.0F, ALPHA 2.1F, the policy's map is",
    "afh_config.h, SPACING_US INT64_C(1000000), SPACING_US INT64_C(1020000), the map last sent is",
    "afh_central.c, LEAST_EVENTS + parameters->peripheral_latency, LEAST_EVENTS, the map to send is",
    "example/vector.txt, 'z ', #, events are missing"
  })
  void theCheckFailsOnceAnythingDiffers(String file, String was, String now, String complaint)
      throws Exception {
    ExportedC export = ExportedC.of(scratch, "eafh", "--duration=30s");
    Path changed = export.folder().resolve(file);
    Files.writeString(changed, Files.readString(changed).replace(was, now));

    for (Outcome check : List.of(export.checkOnHost(), export.checkOnCortexM4())) {
      assertThat(check.code()).isEqualTo(1);
      assertThat(check.out()).contains(complaint).doesNotContain(ExportedC.AGREES);
    }
  }

  @ParameterizedTest
  @CsvSource({"0s, 20ms", "1s, 7.5ms"})
  void aPluginInCShipsWithTheMaskTheFloorAndPacing(String spacing, String interval)
      throws Exception {
    Path plugin = ExportedC.plugin(scratch, Files.readString(FIXTURES.resolve("unruly.c")));
    ExportedC export =
        ExportedC.of(
            scratch,
            "unruly:is_sparse=true,kind=third,salt=-7,share=0.7,delay=2h",
            "--plugins=" + plugin,
            "--set=link.blocked_wifi_channels=6",
            "--set=link.min_channels=12",
            "--set=link.supervision_timeout=200ms",
            "--set=link.min_update_spacing=" + spacing,
            "--set=link.interval=" + interval,
            Scenarios.BUILT_IN.stream().map(name -> "--scenario=" + name).toList(),
            "--duration=16s");

    assertThat(export.folder().resolve("policy.c"))
        .hasSameBinaryContentAs(FIXTURES.resolve("unruly.c"));
    assertThat(Files.readString(export.folder().resolve("example/vector.txt")))
        .as("reports, events, surveys and a reconnection")
        .matches(
            text ->
                List.of("\nr ", "\ne ", "\ns ").stream().allMatch(text::contains)
                    && Pattern.compile("\n[es] .*\nc ").matcher(text).find())
        .as("latency, new parameters, a drop and a return to the allowed channels")
        .containsPattern("(?m)^[cpu] .* [1-9]\\d*$")
        .contains("\np ", "\nu ", "\nd 8\n", "\nd 22\n")
        .containsPattern("(?m)^i \\d+ (?!0{10})");
    ExportedC.agreed(export.checkOnHost());
    ExportedC.agreed(export.withLinks(20).checkOnCortexM4());
  }

  @Test
  void aPluginInCNeedsNeitherStateNorSettingsButItsCurrentSources() throws Exception {
    String source =
        """
        #include "afh.h"
        static void start(void *state, const void *settings, const afh_link *link) {
          (void)state, (void)settings, (void)link;
        }
        static afh_map on_event(void *state, const afh_event *event) {
          (void)state;
          return AFH_ALL_CHANNELS & ~AFH_CHANNEL(event->channel);
        }
        const afh_policy bare = {.version = AFH_VERSION, .id = "bare", .description = "a test",
                                 .start = start, .on_event = on_event};
        AFH_EXPORT(bare);
        """;
    Path plugin = ExportedC.plugin(scratch, source);
    ExportedC.agreed(ExportedC.of(scratch, "bare", "--plugins", plugin).checkOnHost());

    assertRefused(
        "moved.wasm: has no C with AFH_EXPORT beside it",
        "bare",
        "--plugins",
        Files.copy(plugin, scratch.resolve("moved.wasm")));
    assertRefused(
        "its afh_policy bare is static",
        "bare",
        "--plugins",
        ExportedC.plugin(scratch, source.replace("const afh_policy", "static const afh_policy")));
    Files.setLastModifiedTime(plugin, FileTime.from(Instant.EPOCH));
    assertRefused("is newer than the plugin", "bare", "--plugins", plugin);
  }

  @Test
  void aJarOfOnesOwnCanCarryATwin() throws Exception {
    Map<String, byte[]> entries =
        PluginJars.compile(
            scratch,
            PluginJars.policy(
                "my-own", "return new ChannelMap((1L << settings.keepChannels()) - 1);", ""));
    entries.put(
        "META-INF/afh/c/my-own/my_own.c",
        """
        #include "my_own.h"
        static void start(void *state, const void *settings, const afh_link *link) {
          (void)link;
          *(my_own_state *)state = AFH_CHANNEL(((const my_own_settings *)settings)->keep_channels) - 1;
        }
        static afh_map on_event(void *state, const afh_event *event) {
          (void)event;
          return *(my_own_state *)state;
        }
        const afh_policy my_own_policy = {.id = "my-own", .start = start, .on_event = on_event};
        """
            .getBytes(UTF_8));
    Path jar = PluginJars.jar(scratch.resolve("headless.jar"), entries);
    assertRefused("its C has no my_own.h", "my-own", "--plugins", jar);

    entries.put(
        "META-INF/afh/c/my-own/my_own.h",
        """
        #include "afh.h"
        typedef struct { int32_t keep_channels; } my_own_settings;
        typedef afh_map my_own_state;
        extern const afh_policy my_own_policy;
        """
            .getBytes(UTF_8));
    jar = PluginJars.jar(scratch.resolve("whole.jar"), entries);
    ExportedC.agreed(
        ExportedC.of(scratch, "my-own:keep_channels=3", "--plugins", jar).checkOnHost());
  }

  @Test
  void aPolicyThatFailsLeavesNothingBehind() throws Exception {
    Map<String, byte[]> entries =
        PluginJars.compile(
            scratch, PluginJars.policy("mine", "throw new IllegalStateException(\"oops\");", ""));
    entries.put("META-INF/afh/c/mine/mine.h", new byte[0]);
    Path jar = PluginJars.jar(scratch.resolve("mine.jar"), entries);
    assertRefused("cannot make the test vector", "mine", "--plugins", jar);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          eafh:alpha=0.0005 | --duration=1s | it keeps 3 decimals
          eafh:alhpa=1      | --duration=1s | alpha
          eafhh             | --duration=1s | eafh
          eafh              | --duration=9d | --duration
          eafh              | --scenario=no | unknown scenario
          eafh              | --set=link.min_channels=1 | min_channels
          """)
  void badSettingsAreRefused(String policy, String flag, String complaint) throws Exception {
    assertRefused(complaint, policy, flag);
  }

  @ParameterizedTest
  @CsvSource({
    "min_update_spacing=0s, HCI requires 1s",
    "policy_samples=first_try, counts every try"
  })
  void warnsOfWhatAHostCannotDo(String setting, String warning) {
    Outcome export = Afh.run("export", "eafh", "--set=link." + setting, "--out", scratch);
    assertThat(export.succeeded().err()).contains(warning).hasLineCount(1);
  }

  /** It also keeps {@link TwinsIT} from missing a twin. */
  @Test
  void aPolicyWithoutCNamesThoseThatHaveSome() throws Exception {
    String error = assertRefused("policy 'noafh' has no C", "noafh").strip();
    assertThat(error.substring(error.lastIndexOf(": ") + 2).split(", "))
        .containsExactlyInAnyOrderElementsOf(TwinsIT.POLICIES);
  }

  @Test
  void nothingIsOverwritten() throws Exception {
    Path mine = Files.writeString(scratch.resolve("afh.h"), "mine");

    assertThat(Afh.run("export", "eafh", "--out", scratch).err()).contains("is not empty");
    assertThat(Afh.run("export", "eafh", "--out", mine).err()).contains("is no folder");
    assertThat(Afh.run("export", "eafh", "--out", mine.resolve("below")).err())
        .contains("cannot be written");
    assertThat(scratch.toFile().list()).containsExactly("afh.h");
    assertThat(mine).hasContent("mine");
  }

  /** Returns the error. */
  private String assertRefused(String complaint, Object... arguments) throws Exception {
    Path parent = Files.createTempDirectory(scratch, "parent");
    Outcome outcome = Afh.run("export", List.of(arguments), "--out", parent.resolve("afh"));
    assertThat(outcome.code()).isNotZero();
    assertThat(outcome.err()).contains(complaint).doesNotContain("\tat ");
    assertThat(parent).isEmptyDirectory();
    return outcome.err();
  }

  private static String readmeBlock(Path folder, String language) throws Exception {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(folder.resolve("README.md")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }
}
