package dev.afh.runtime.live;

import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a recording and a capture are cut into parts.
 *
 * @param keep how many parts of each there may be; empty to delete none
 */
public record Rotation(long partBytes, Optional<Integer> keep) {
  /** Room for what a capture's part repeats of many connections. */
  private static final long MIN_BYTES = 10_000;

  private static final long MAX_BYTES = 1_000_000_000_000L;
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,13}(?:\\.\\d{1,9})?) *([kmg])(i?)b?");

  /** Reads the keys {@code rotate} and {@code keep}. */
  static Optional<Rotation> read(Mapping keys) {
    Optional<Integer> keep = keys.find("keep").map(node -> Values.integer(node, 1, 1_000_000));
    if (!keys.has("rotate")) {
      if (keep.isPresent()) {
        throw keys.require("keep")
            .place()
            .error("there are no parts to keep; add a size to rotate at, such as --rotate 100MB");
      }
      return Optional.empty();
    }
    Node size = keys.require("rotate");
    long partBytes = bytes(size);
    if (!keys.has("record") && !keys.has("snoop")) {
      throw size.place().error("there is no file to rotate; add --record or --snoop");
    }
    return Optional.of(new Rotation(partBytes, keep));
  }

  private static long bytes(Node size) {
    Matcher parts = SIZE.matcher(size instanceof Node.Scalar scalar ? scalar.text() : "");
    if (parts.matches()) {
      int power = "kmg".indexOf(parts.group(2).toLowerCase(Locale.ROOT)) + 1;
      long bytes =
          Math.round(
              Double.parseDouble(parts.group(1))
                  * Math.pow(parts.group(3).isEmpty() ? 1000 : 1024, power));
      if (bytes >= MIN_BYTES && bytes <= MAX_BYTES) {
        return bytes;
      }
    }
    throw size.mismatch("a size from 10kB to 1000GB, such as 100MB");
  }
}
