package dev.afh.runtime.compare;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.wiring.Installation;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads experiments in a folder, with the oracle and one policy of its own. */
final class Experiments {
  final List<String> warnings = new ArrayList<>();
  private final Path folder;
  private final Services services;

  Experiments(Path folder) throws IOException {
    this.folder = folder;
    Installation installation = new Installation(folder);
    Files.createDirectories(installation.plugins());
    services = installation.wire(List.of(new Fixed()), List.of(), warnings::add);
    warnings.clear();
  }

  /** It keeps its lowest channels. A faulty one throws. */
  public static final class Fixed implements AfhPolicy<Fixed.Settings> {
    record Settings(int channels, boolean isFaulty, boolean needsRssi) {}

    @Override
    public String id() {
      return "fixed";
    }

    @Override
    public String description() {
      return "a test";
    }

    @Override
    public Settings defaults() {
      return new Settings(37, false, false);
    }

    @Override
    public Set<Measurement> requiredMeasurements(Settings settings) {
      return settings.needsRssi ? Set.of(Measurement.RSSI) : Set.of();
    }

    @Override
    public ChannelSelector start(Settings settings, LinkContext link) {
      ChannelMap map = ChannelMap.parse("0-" + (settings.channels - 1));
      return event -> {
        if (settings.isFaulty) {
          throw new IllegalStateException("as it was told");
        }
        return map;
      };
    }
  }

  Experiment experiment(String keys) {
    return services.experiments().read(keys(keys));
  }

  Experiment sweep(String keys) {
    return services.grids().read(keys(keys));
  }

  /** Writes {@code t.csv}: 800 events, each with so many tries, and all acknowledged. */
  void record(double intervalMillis, int tries) throws IOException {
    StringBuilder text = new StringBuilder("time_ms,event,channel,tx,acked\n");
    for (int event = 0; event < 800; event++) {
      text.append(
          event * intervalMillis
              + ","
              + event
              + ","
              + event % 37
              + ","
              + tries
              + ","
              + tries
              + "\n");
    }
    Files.writeString(folder.resolve("t.csv"), text);
  }

  static Evaluator evaluator(int threads) {
    return new Evaluator(new Workers(threads, (done, total) -> {}));
  }

  private Mapping keys(String text) {
    return Mapping.of(
        Yaml.assignment("experiment={" + text + "}", Place.of(folder.resolve("e.yaml"))));
  }
}
