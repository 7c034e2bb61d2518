package dev.afh.runtime.export;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.firmware.host.Classification;
import dev.afh.io.InputException;
import dev.afh.io.NewFolder;
import dev.afh.io.Place;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.SourceReader;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PolicyCatalog;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings.PolicySamples;
import jakarta.inject.Inject;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes a policy's C, with its settings and a test vector, into a new folder. */
public record Exporter(PolicyCatalog catalog, SourceReader sources, Warnings warnings) {
  static final String COUNTS_EVERY_TRY =
      "a QoS report counts every try, so for policy_samples=first_try, give events to afh_loop.h";
  private static final String DEFAULT_SCENARIO = "fast-dynamics";
  private static final int DEFAULT_EVENTS = 3000;

  /** A run's lines are held in memory. */
  private static final int MAX_EVENTS = 200_000;

  /**
   * What to export.
   *
   * @param scenarios those of the test vector; empty for the default one
   * @param duration of each of its runs
   */
  public record Request(
      ExportChoice choice, List<Node> scenarios, Optional<Node> duration, Path folder) {}

  @Inject
  public Exporter {}

  /** Returns the link settings that the C has. */
  public LinkSettings export(Request request) {
    Place place = request.choice().place();
    PolicyVariant policy = request.choice().policy();
    InstalledPolicy<?> installed = policy.configured().installed();
    PolicySources code =
        installed.policy() instanceof WasmPolicy wasm
            ? WasmSources.of(policy.configured(), wasm.layout())
            : PolicySources.twinOf(installed).orElseThrow(() -> hasNoC(installed, place));
    LinkSettings link = LinkKeys.read(request.choice().link());
    Map<String, byte[]> files = ExportFiles.of(request.choice(), code, link);
    TestVector vector = new TestVector(policy, link, onBothModels(request, link));
    NewFolder.write(
        request.folder(),
        folder -> {
          for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Path path = folder.resolve(file.getKey());
            Files.createDirectories(path.resolveSibling(""));
            Files.write(path, file.getValue());
          }
          try (Writer out = Files.newBufferedWriter(folder.resolve("example/vector.txt"))) {
            vector.writeTo(out);
          }
        });
    warnOfLimits(policy, link);
    return link;
  }

  private List<Case> onBothModels(Request request, LinkSettings link) {
    Place place = request.choice().place();
    List<Node> scenarios =
        request.scenarios().isEmpty()
            ? List.of(new Node.Scalar("scenario", place, DEFAULT_SCENARIO))
            : request.scenarios();
    String usual = Durations.format(link.interval().multipliedBy(DEFAULT_EVENTS));
    Node duration = request.duration().orElse(new Node.Scalar("duration", place, usual));
    Values.duration(duration, link.interval(), link.interval().multipliedBy(MAX_EVENTS));
    // Unless the user has described the traffic, a full queue gives events of many packets.
    Mapping fullQueue =
        Mapping.of(Yaml.assignment("link={send_every: 0s, payload_bytes: 27}", place));
    LinkSettings packets = link.packets().isPresent() ? link : LinkKeys.override(link, fullQueue);
    return Stream.of(link.withPackets(Optional.empty()), packets)
        .flatMap(each -> sources.scenarios(scenarios, each, Optional.of(duration)).stream())
        .toList();
  }

  private void warnOfLimits(PolicyVariant policy, LinkSettings link) {
    if (link.minUpdateSpacing().compareTo(Classification.SPACING) < 0) {
      warnings.warn(
          "HCI requires 1s between two maps, so this "
              + ExportChoice.SPACING
              + " suits only C that runs inside a controller, and the Zephyr module leaves 1s all the same");
    }
    if (link.packets()
        .filter(packets -> packets.policySamples() == PolicySamples.FIRST_TRY)
        .isPresent()) {
      warnings.warn(COUNTS_EVERY_TRY);
    }
    if (policy.needs(Measurement.RSSI)) {
      warnings.warn(
          "the policy needs rssi, which no QoS report has, so CONFIG_AFH cannot run it; give events to afh_loop.h");
    }
    if (policy.needs(Measurement.ENERGY)) {
      warnings.warn(
          "the policy needs energy surveys, which CONFIG_AFH does not make; give them to afh_central_on_survey");
    }
  }

  private InputException hasNoC(InstalledPolicy<?> policy, Place place) {
    String others =
        catalog.all().stream()
            .filter(each -> PolicySources.twinOf(each).isPresent())
            .map(InstalledPolicy::id)
            .collect(joining(", "));
    return place.error(
        "policy '%s' has no C; add a twin to its jar, as docs/export.md describes%s"
            .formatted(policy.id(), others.isEmpty() ? "" : ", or choose from: " + others));
  }
}
