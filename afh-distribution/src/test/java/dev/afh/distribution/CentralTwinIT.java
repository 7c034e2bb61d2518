package dev.afh.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.export.Scripts;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The exported central equals the tracker, the classification and the central of the live commands:
 * on random scripts, both call the policy alike and send the same maps at the same reports. For
 * more scripts, set {@code afh.twinScripts}.
 */
class CentralTwinIT {
  private static final int SCRIPTS = Integer.getInteger("afh.twinScripts", 15);

  @TempDir Path scratch;
  private final List<String> javaCalls = new ArrayList<>();

  /** A central with room for more links serves one alike. */
  @ParameterizedTest
  @CsvSource({
    "spectrum, 1s, 36, 1, 900ms",
    "spectrum, 1s, 36, 2, 0s",
    "eafh, 3s, 0-9, 1, 5m",
    "pdr-exclusion, 1s, 20, 1, 1s",
    "eafh, 0s, 36, 1, 0s",
    "eafh, 1s, 36, 3, 5m"
  })
  void bothCallThePolicyAlikeAndSendTheSameMaps(
      String id, String spacing, String blocked, int room, String rememberFor) throws Exception {
    Map<String, Object> keys =
        Map.of(
            "min_update_spacing",
            spacing,
            "blocked_channels",
            blocked,
            "remember_for",
            rememberFor);
    String vector = Scripts.vector(spyOn(id), link(keys), SCRIPTS);
    assertThat(vector)
        .as("the greatest latency, a refused map, and a return to the allowed channels")
        .containsPattern("(?m)^[cp] .* 499$")
        .containsPattern("(?m)^q .* (?!0{10})\\w{10} 0$")
        .containsPattern("(?m)^i \\d+ (?!0{10})\\w{10} 1$");

    assertAlike(id, keys, room, vector);
  }

  /**
   * Without spacing, a map follows nearly every change in the links' standing. The long run lets a
   * weak link reach its fourth trial.
   */
  @ParameterizedTest
  @CsvSource({
    "pdr-exclusion, 1s, 8,  2,  60000",
    "pdr-exclusion, 0s, 20, 3,  3000",
    "spectrum,      1s, 8,  4,  3000",
    "spectrum,      1s, 8,  20, 1000",
    "eafh,          0s, 2,  64, 2000"
  })
  void bothMakeTheSameMapOfSeveralLinks(String id, String spacing, int floor, int links, int events)
      throws Exception {
    Map<String, Object> keys =
        Map.of(
            "min_update_spacing",
            spacing,
            "min_channels",
            floor,
            "blocked_channels",
            36,
            "remember_for",
            "1s");
    String vector = Scripts.vector(spyOn(id), link(keys), SCRIPTS / 3, links, events);
    assertThat(vector)
        .as("the last link, new parameters, and a reconnection")
        .contains("\nl " + (links - 1) + "\n", "\np ", "\nu ")
        .containsPattern("\nd \\d+\n([lq] .*\n){1,200}c ");

    assertAlike(id, keys, links, vector);
  }

  private void assertAlike(String id, Map<String, Object> keys, int links, String vector)
      throws Exception {
    ExportedC export =
        ExportedC.of(
            scratch,
            id,
            "--duration=1s",
            keys.entrySet().stream().map(key -> "--set=link." + key).toList());
    List<String> printed = play(export.withLinks(links), vector);

    for (int i = 0; i < javaCalls.size(); i++) {
      if (!printed.get(i).equals(javaCalls.get(i))) {
        assertThat(printed.get(i)).as("call %d", i).isEqualTo(javaCalls.get(i));
      }
    }
    assertThat(printed.get(javaCalls.size())).contains(ExportedC.AGREES);
  }

  /** Returns each call of the policy in C, and then what check.c says of the maps. */
  private List<String> play(ExportedC export, String vector) throws Exception {
    Path loop = export.folder().resolve("afh_loop.c");
    Files.writeString(
        loop,
        Files.readString(loop)
            .replace(
                "#include \"afh_loop.h\"", "#include \"afh_loop.h\"\nextern const afh_policy spy;")
            .replaceAll("\\bAFH_POLICY\\b", "spy"));
    Files.copy(ExportedC.FIXTURES.resolve("spy.c"), export.folder().resolve("spy.c"));
    Files.writeString(export.folder().resolve("example/vector.txt"), vector);
    Afh.Outcome check = export.checkOnHost();
    assertThat(check.err()).isEmpty();
    return check.out().lines().toList();
  }

  private Function<LinkContext, ChannelSelector> spyOn(String id) {
    ConfiguredPolicy policy =
        PluginJars.load(Afh.INSTALLATION.resolve("plugins/afh-" + id + ".jar"))
            .configure(mapping("{}"));
    return link -> spyOn(policy, link);
  }

  /** As spy.c. */
  private ChannelSelector spyOn(ConfiguredPolicy policy, LinkContext link) {
    note("start", Durations.micros(link.interval()));
    ChannelSelector selector = policy.start(link);
    return new ChannelSelector() {
      @Override
      public ChannelMap onEvent(ConnectionEvent event) {
        note(
            "event",
            event.timeMicros(),
            event.activeMap(),
            event.channel(),
            event.transmitted(),
            event.acknowledged(),
            event.crcErrors().orElseThrow(),
            event.rxTimeout().orElseThrow() ? 1 : 0);
        return selector.onEvent(event);
      }

      @Override
      public void onParameters(LinkParameters parameters) {
        note(
            "parameters",
            Durations.micros(parameters.interval()),
            parameters.peripheralLatency(),
            parameters.subrateFactor());
        selector.onParameters(parameters);
      }

      @Override
      public boolean onHangUp() {
        note("hang-up");
        return selector.onHangUp();
      }

      @Override
      public void onEnd() {
        note("end");
      }
    };
  }

  private void note(Object... words) {
    javaCalls.add(Arrays.stream(words).map(Object::toString).collect(Collectors.joining(" ")));
  }

  private static LinkSettings link(Map<String, Object> keys) {
    return LinkKeys.read(mapping(keys.toString().replace("=", ": ")));
  }

  private static Mapping mapping(String keys) {
    return Mapping.of(Yaml.assignment("keys=" + keys, Place.named("test")));
  }
}
