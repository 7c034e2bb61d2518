package dev.afh.traces.text;

import dev.afh.api.ChannelMap;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.traces.TraceSink;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's maps in one byte order, and how they fit its events. Replay does not need the map, so
 * one that cannot be right is taken as unknown.
 */
final class ByteOrderCandidate {
  /**
   * A spreadsheet drops the leading zeros of a map that has no letter in it, and C may add some.
   */
  private static final Pattern HEX = Pattern.compile("(?:0[xX]0{0,6})?(\\p{XDigit}{1,10})");

  private static final Pattern REWRITTEN = Pattern.compile("\\d+(?:[.,]\\d+)?E[-+]\\d+|\\d{11,}");
  private static final int UNUSED_BITS = Long.SIZE - 5 * Byte.SIZE;

  private final boolean isWireOrder;
  private String text = "";
  private Optional<ChannelMap> map = Optional.empty();
  private boolean isValid = true;

  /** Why the text gives no map. */
  private String problem = "";

  private long fits;
  private long misfits;
  private @Nullable Fault firstMisfit;
  private @Nullable Fault firstInvalid;

  private record Fault(Place place, String problem) {}

  ByteOrderCandidate(boolean isWireOrder) {
    this.isWireOrder = isWireOrder;
  }

  /** Moves on to another map, and tells whether it {@link #isValid}. */
  boolean parse(String newText) {
    text = newText;
    map = Optional.empty();
    isValid = true;
    Matcher hex = HEX.matcher(text);
    boolean isHex = hex.matches();
    if (!isHex && REWRITTEN.matcher(text).matches()) {
      problem = Text.quote(text) + ", as a spreadsheet rewrites hex; import that column as text";
    } else if (!text.isEmpty()) {
      try {
        ChannelMap parsed =
            isHex ? fromDigits(Long.parseLong(hex.group(1), 16)) : ChannelMap.parse(text);
        if (parsed.size() >= ChannelMap.MIN_CHANNELS) {
          map = Optional.of(parsed);
        } else {
          problem = Text.quote(text) + " has fewer than the 2 channels that a link needs";
        }
      } catch (IllegalArgumentException e) {
        isValid = false;
        problem = String.valueOf(e.getMessage());
      }
    }
    return isValid;
  }

  boolean isValid() {
    return isValid;
  }

  String problem() {
    return problem;
  }

  /** The map, if it can be that of an event on this channel. */
  Optional<ChannelMap> mapFor(int channel) {
    return map.isPresent() && map.get().contains(channel) ? map : Optional.empty();
  }

  /** Counts an event with the current map. */
  void count(int channel, Supplier<Place> place) {
    if (mapFor(channel).isPresent()) {
      fits++;
    } else if (!text.isEmpty()) {
      misfits++;
      if (firstMisfit == null) {
        firstMisfit =
            new Fault(
                place.get(),
                map.isEmpty()
                    ? problem
                    : Text.quote(text) + " lacks the event's channel " + channel);
      }
      if (firstInvalid == null && !isValid) {
        firstInvalid = new Fault(place.get(), problem);
      }
    }
  }

  /** The events whose map is valid and holds their channel. */
  long fits() {
    return fits;
  }

  void report(TraceSink sink, boolean refusesInvalid) {
    if (firstInvalid != null && refusesInvalid) {
      throw firstInvalid.place.error(firstInvalid.problem);
    } else if (firstMisfit != null) {
      sink.note(
          "maps that cannot be right, taken as unknown",
          misfits,
          firstMisfit.place,
          firstMisfit::problem);
    }
  }

  private ChannelMap fromDigits(long digits) {
    long bits = isWireOrder ? Long.reverseBytes(digits) >>> UNUSED_BITS : digits;
    if (bits >>> ChannelMap.CHANNEL_COUNT != 0) {
      throw new IllegalArgumentException(
          Text.format(
              "map %s sets bits above channel 36, with this file's maps read %s; correct it, and keep to one byte order",
              text, isWireOrder ? "in wire order" : "most significant byte first"));
    }
    return new ChannelMap(bits);
  }
}
