package dev.afh.runtime.source.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.afh.io.CsvTable;
import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds scenarios: the built-in ones by name, and scenario files and loss tables by path. */
public final class Scenarios {
  /** The files beside this class, in the order of listing. */
  public static final List<String> BUILT_IN =
      List.of(
          "constant-wifi",
          "slow-dynamics",
          "fast-dynamics",
          "residential",
          "heavy-wifi",
          "one-off-wifi",
          "two-bursts",
          "ble-coexistence",
          "two-access-points",
          "wide-wifi",
          "zigbee",
          "microwave-oven",
          "walking",
          "short-bursts",
          "drifting-fade",
          "blackouts",
          "even-loss",
          "crowded-office",
          "body-fading",
          "deep-fades",
          "sub-second-bursts",
          "weak-link-wifi",
          "wifi-traffic",
          "moving-wifi-traffic",
          "crowded-wifi-traffic",
          "mains-oven");

  private Scenarios() {}

  /**
   * A scenario, and what it was read from.
   *
   * @param file empty for a built-in one
   */
  public record Loaded(Scenario scenario, Optional<Path> file, String sha256) {}

  /** Loads the scenario that a name or path, written at a place, means. A built-in name wins. */
  public static Loaded load(String nameOrPath, Place place, Warnings warnings) {
    if (BUILT_IN.contains(nameOrPath)) {
      return Input.read(
          Place.named(nameOrPath),
          resource(nameOrPath),
          input -> new Loaded(read(input, warnings), Optional.empty(), input.sha256()));
    }
    Path file = place.resolve(nameOrPath);
    if (!Files.exists(file)) {
      throw place.error(
          nameOrPath.matches("[^./\\\\]*")
              ? Text.unknown("scenario", nameOrPath, BUILT_IN) + ", or the path of a file"
              : "there is no scenario file "
                  + file
                  + "; check the path, or choose from: "
                  + String.join(", ", BUILT_IN));
    }
    return Input.read(
        file, input -> new Loaded(read(input, warnings), Optional.of(file), input.sha256()));
  }

  /**
   * The interferers that one peripheral hears on top of a scenario. They disturb only what it
   * receives, unless {@code heard_by} is {@code both}, and no survey hears them.
   */
  public static Scenario ofOnePeripheral(List<Node> interferers) {
    List<Node> heard = new ArrayList<>();
    for (Node node : interferers) {
      Mapping keys = Mapping.of(node);
      if (keys.has("level_dbm")) {
        throw keys.require("level_dbm")
            .place()
            .error(
                "the central's survey does not hear a peripheral's interferers; remove level_dbm");
      }
      heard.add(
          keys.has("heard_by")
              ? keys
              : keys.with(new Node.Scalar("heard_by", keys.place(), "peripheral")));
    }
    Place place = interferers.get(0).place();
    return ScenarioYaml.read(
        new Mapping(
            "a peripheral",
            place,
            List.of(
                new Node.Sequence("interferers", place, heard),
                new Node.Scalar("background_loss", place, "0"))));
  }

  /** The YAML of a built-in scenario. */
  public static String text(String name) {
    return Input.read(
        Place.named(name),
        resource(name),
        input -> new String(input.bytes().readAllBytes(), UTF_8));
  }

  private static Scenario read(Input input, Warnings warnings) throws IOException {
    Optional<CsvTable.Header> header = LossTable.findHeader(input);
    if (header.isPresent()) {
      return LossTable.read(input, header.get(), warnings);
    } else if (input.place().source().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      throw input
          .place()
          .error(
              "is no loss table, as it has no header time_s,ch0,...,ch36; if it is a recording, give it as a trace");
    }
    return ScenarioYaml.read(input, warnings);
  }

  private static InputStream resource(String name) {
    return requireNonNull(Scenarios.class.getResourceAsStream(name + ".yaml"), name);
  }
}
