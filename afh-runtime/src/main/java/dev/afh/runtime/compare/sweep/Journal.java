package dev.afh.runtime.compare.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.runtime.compare.ResultCollector;
import dev.afh.runtime.compare.RunOutcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A shard's finished runs, one line each, appended as they complete. A last line without its end
 * does not count.
 */
record Journal(Path file) {
  private static final Pattern NAME = Pattern.compile("runs-\\d+-of-\\d+\\.jsonl");

  static Journal of(Path folder, Shard shard) {
    return new Journal(
        folder.resolve("runs-" + shard.number() + "-of-" + shard.count() + ".jsonl"));
  }

  /** The journals in a folder. */
  static List<Journal> in(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> NAME.matcher(file.getFileName().toString()).matches())
          .sorted()
          .map(Journal::new)
          .toList();
    } catch (IOException e) {
      throw Place.of(folder)
          .error("cannot be listed: " + Text.reason(e) + "; name the --out folder of a sweep");
    }
  }

  /** Whether its name is that of one of so many shards. */
  boolean isOneOf(int shards) {
    return file.toString().endsWith("-of-" + shards + ".jsonl");
  }

  static boolean startsWith(FileChannel channel, String text) throws IOException {
    byte[] expected = text.getBytes(UTF_8);
    return Arrays.equals(
        Channels.newInputStream(channel.position(0)).readNBytes(expected.length), expected);
  }

  /** The length of the whole lines. */
  static long wholeLength(FileChannel channel) throws IOException {
    ByteBuffer last = ByteBuffer.allocate(1);
    long length = channel.size();
    while (length > 0 && channel.read(last.clear(), length - 1) == 1 && last.get(0) != '\n') {
      length--;
    }
    return length;
  }

  /** Its header; empty if the shard was stopped before it had written one. */
  Optional<JournalCodec.Header> header(FileChannel channel) throws IOException {
    return lines(channel).findFirst().map(line -> decode(1, () -> JournalCodec.readHeader(line)));
  }

  /**
   * The runs in a journal.
   *
   * @param failed those whose last line is a failure. A later line may replace one, as its cause
   *     may pass
   */
  record Contents(BitSet finished, Map<Long, RunOutcome> failed) {}

  /** Passes on each finished run. */
  Contents replay(FileChannel channel, Shard shard, long runs, ResultCollector collector)
      throws IOException {
    BitSet done = new BitSet();
    Map<Long, RunOutcome> failed = new HashMap<>();
    long number = 1;
    for (Iterator<String> lines = lines(channel).skip(1).iterator(); lines.hasNext(); ) {
      String line = lines.next();
      JournalCodec.Entry entry = decode(++number, () -> JournalCodec.readEntry(line));
      if (!shard.owns(entry.run(), runs) || done.get((int) entry.run())) {
        throw Place.of(file)
            .atLine(number)
            .error(
                "run " + entry.run() + " is there twice, or is another shard's; delete this line");
      }
      if (entry.outcome() instanceof RunOutcome.Failed) {
        failed.put(entry.run(), entry.outcome());
      } else {
        int peripherals = collector.peripheralsIn(entry.run());
        decode(
            number,
            () ->
                JournalCodec.sized(
                    "peripherals",
                    ((RunOutcome.Finished) entry.outcome()).peripherals(),
                    peripherals));
        failed.remove(entry.run());
        done.set((int) entry.run());
        collector.add(entry.run(), entry.outcome());
      }
    }
    return new Contents(done, failed);
  }

  /** Through the caller's channel: opening and closing another would give up its lock. */
  private static Stream<String> lines(FileChannel channel) throws IOException {
    long length = wholeLength(channel);
    return new BufferedReader(
            new InputStreamReader(
                ByteStreams.limit(Channels.newInputStream(channel.position(0)), length), UTF_8))
        .lines();
  }

  private <T> T decode(long line, Supplier<T> decoding) {
    try {
      return decoding.get();
    } catch (IllegalArgumentException e) {
      throw Place.of(file)
          .atLine(line)
          .error(
              "cannot be read, as "
                  + e.getMessage()
                  + "; delete "
                  + (line == 1 ? "the file" : "this line")
                  + ", and run its shard again");
    }
  }
}
