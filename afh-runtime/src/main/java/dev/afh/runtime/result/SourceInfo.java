package dev.afh.runtime.result;

import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.settings.LinkSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the results say about a source.
 *
 * @param file empty for a built-in scenario, and for a board
 * @param recorded what the recorded link itself achieved, as far as a recording tells
 * @param peripherals empty for one link. With any, {@code link} has the central's keys and their
 *     defaults
 */
public record SourceInfo(
    String name,
    Kind kind,
    LinkSettings link,
    Duration duration,
    Optional<Path> file,
    SourceDetails details,
    Map<Metric, Double> recorded,
    List<PeripheralInfo> peripherals) {
  /** With one link. */
  public SourceInfo(
      String name,
      Kind kind,
      LinkSettings link,
      Duration duration,
      Optional<Path> file,
      SourceDetails details,
      Map<Metric, Double> recorded) {
    this(name, kind, link, duration, file, details, recorded, List.of());
  }

  /** What a recorded link achieved says nothing of these, and is left out. */
  public SourceInfo withPeripherals(List<PeripheralInfo> several) {
    return new SourceInfo(
        name, kind, link, duration, file, details, Map.of(), List.copyOf(several));
  }

  /** That of its one link, or of each peripheral. */
  public List<Duration> intervals() {
    return peripherals.isEmpty()
        ? List.of(link.interval())
        : peripherals.stream().map(each -> each.link().interval()).toList();
  }

  /** What its figures are, in a few words. */
  public String origin() {
    return kind == Kind.MEASURED && details instanceof SourceDetails.Live live
        ? "reported by " + live.board()
        : kind.phrase();
  }

  /** Empty for all but a recording whose losses were fitted. */
  public Optional<ReplayFit> fit() {
    return details instanceof SourceDetails.Replayed replayed ? replayed.fit() : Optional.empty();
  }

  /** Whether each seed runs in its own draw of what the recorded environment may have been. */
  public boolean drawsEnvironments() {
    return fit().isPresent();
  }

  /** Whether it is a recording that cannot tell which policy is best. */
  public boolean cannotTell() {
    return fit().filter(fit -> fit.rating() == ReplayFit.Rating.POOR).isPresent();
  }

  /** What a recording lacks, and how to make a better one, in whole sentences. */
  public Optional<String> caveat() {
    return fit().map(ReplayFit::caveat).filter(caveat -> !caveat.isEmpty());
  }

  /** Whether its reader has warned of all that the caveat says. */
  public boolean isCaveatWarned() {
    return fit().filter(ReplayFit::isCaveatWarned).isPresent();
  }

  public SourceInfo withRecorded(Map<Metric, Double> achieved) {
    return new SourceInfo(name, kind, link, duration, file, details, achieved, peripherals);
  }

  public SourceInfo withDetails(SourceDetails newDetails) {
    return new SourceInfo(name, kind, link, duration, file, newDetails, recorded, peripherals);
  }

  /** Whether it is a replay whose intervals leave out the chance in the recording itself. */
  public boolean omitsRecordingsChance() {
    return kind == Kind.REPLAYED && !drawsEnvironments();
  }

  /** The files that these sources were read from, which no output may replace. */
  public static List<Path> files(List<SourceInfo> sources) {
    return sources.stream().flatMap(source -> source.file.stream()).toList();
  }

  /** What its figures are. */
  public enum Kind {
    SIMULATED("simulated"),
    REPLAYED("replayed"),
    EMULATED("simulated on a virtual board"),
    /** Any controller but the virtual board. HCI does not tell whether it has a radio. */
    MEASURED("reported by a controller");

    private final String phrase;

    Kind(String phrase) {
      this.phrase = phrase;
    }

    public String phrase() {
      return phrase;
    }
  }
}
