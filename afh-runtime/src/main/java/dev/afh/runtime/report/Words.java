package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;

import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.runtime.result.Results;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Names and figures as the verdicts spell them. */
final class Words {
  private static final int MAX_NAMED = 4;

  private Words() {}

  /** Such as "a, b and c", or "a, b, c and 7 others". */
  static String list(List<String> items) {
    if (items.size() <= MAX_NAMED) {
      return listAll(items);
    }
    return String.join(", ", items.subList(0, MAX_NAMED - 1))
        + " and "
        + Text.count(items.size() - MAX_NAMED + 1L, "other");
  }

  static String listAll(List<String> items) {
    int last = items.size() - 1;
    return (last == 0 ? "" : String.join(", ", items.subList(0, last)) + " and ") + items.get(last);
  }

  /** Joins those that are not empty. */
  static String sentences(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(joining(" "));
  }

  /** The decimals that give a figure of 1 or more at least three digits. */
  static int decimals(double figure) {
    return figure >= 100 ? 0 : figure >= 10 ? 1 : 2;
  }

  /** Such as "4,208", "19.9" or "1.23". */
  static String figure(double figure) {
    return String.format(Locale.ROOT, "%,." + decimals(figure) + "f", figure);
  }

  /** Such as "10 min", for readers to whom "10m" is a distance. */
  static String duration(Duration duration) {
    return Durations.format(duration).replaceFirst("m$", "min").replaceFirst("(?=[a-z])", "\u00a0");
  }

  static String channels(Results.Result result) {
    return Column.CHANNELS.number(result.channels()).replaceFirst("\\.0$", "");
  }
}
