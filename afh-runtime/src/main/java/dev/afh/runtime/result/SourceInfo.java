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
 * @param details what repeats it or bears on its figures, by JSON key
 * @param recorded what the recorded link itself achieved, as far as a recording tells
 * @param remarks the details for people, as sentences
 */
public record SourceInfo(
    String name,
    Kind kind,
    LinkSettings link,
    Duration duration,
    Optional<Path> file,
    Map<String, Object> details,
    Map<Metric, Double> recorded,
    List<String> remarks) {

  /** The detail that names how a recording's losses were estimated. Release 0.1.0 gave none. */
  public static final String REPLAY_METHOD = "replay_method";

  /** The detail that rates a recording: {@code good}, {@code fair} or {@code poor}. */
  public static final String REPLAY_FITNESS = "replay_fitness";

  /**
   * Unless that is good, the detail that says what the recording lacks, and how to make a better
   * one.
   */
  public static final String REPLAY_CAVEAT = "replay_caveat";

  /** In that detail, the flaw of which the recording's reader warns too, and more exactly. */
  public static final String MISSES_LOSSES =
      "The source misses some of the link's losses, so every PDR is too high.";

  /** The detail that names the controller of a live run. */
  public static final String BOARD = "board";

  /** The detail with a live link's last interval, which need not be the one in its settings. */
  public static final String LIVE_INTERVAL = "interval_ms";

  /** What its figures are, in a few words. */
  public String origin() {
    return kind == Kind.MEASURED && details.containsKey(BOARD)
        ? "reported by " + details.get(BOARD)
        : kind.phrase();
  }

  /** Whether each seed runs in its own draw of what the recorded environment may have been. */
  public boolean drawsEnvironments() {
    return details.containsKey(REPLAY_METHOD);
  }

  /** Whether it is a recording that cannot tell which policy is best. */
  public boolean cannotTell() {
    return "poor".equals(details.get(REPLAY_FITNESS));
  }

  /** What a recording lacks, and how to make a better one, in whole sentences. */
  public Optional<String> caveat() {
    return Optional.ofNullable(details.get(REPLAY_CAVEAT)).map(Object::toString);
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
