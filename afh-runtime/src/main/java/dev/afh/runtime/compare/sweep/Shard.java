package dev.afh.runtime.compare.sweep;

import dev.afh.api.Require;
import dev.afh.io.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * One of several parts of a sweep, counted from 1. Runs are dealt out in turn, so parts take
 * equally long.
 */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  private static final int MAX_COUNT = 100_000;
  private static final Pattern TEXT = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

  /** Checks the ranges. */
  public Shard {
    Require.between("the number of shards", count, 1, MAX_COUNT);
    Require.between("the shard's number", number, 1, count);
  }

  /** Reads {@code I/N}, or throws {@link IllegalArgumentException}. */
  public static Shard parse(String text) {
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          Text.quote(text) + " is no shard; write I/N, with I from 1 to N, such as 3/16");
    }
    return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  /** Its runs, of a sweep with so many. */
  LongStream runs(long total) {
    return LongStream.iterate(number - 1, run -> run < total, run -> run + count);
  }

  boolean owns(long run, long total) {
    return run >= 0 && run < total && run % count == number - 1;
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
