package dev.afh.runtime.compare.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.afh.io.OutputFolder;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.ResultCollector;
import dev.afh.runtime.result.Results;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs one shard of a sweep, taking up where its journal ends. */
public final class Sweep {
  private Sweep() {}

  /**
   * Returns the results if the shard is the whole sweep. {@code notes} hears of runs that were
   * kept.
   *
   * @param warnings those of reading the sources, which the journal keeps for a merge
   */
  public static Optional<Results> run(
      Comparison comparison,
      List<String> warnings,
      Shard shard,
      OutputFolder folder,
      Evaluator evaluator,
      Consumer<String> notes) {
    Journal journal = Journal.of(folder.resolve(""), shard);
    String headerLine = JournalCodec.header(comparison, shard, warnings);
    // The results are made of what the journal holds, exactly as a merge makes them.
    JournalCodec.Header header = JournalCodec.readHeader(headerLine);
    folder.check(journal.file().getFileName().toString());
    for (Journal other : Journal.in(folder.resolve(""))) {
      if (!other.equals(journal)) {
        checkNeighbour(other, header, headerLine);
      }
    }
    // A channel closes if the thread that uses it is interrupted, so plugins' threads use the file.
    try (RandomAccessFile file = new RandomAccessFile(journal.file().toFile(), "rw")) {
      FileChannel channel = file.getChannel();
      lock(channel, journal);
      Optional<JournalCodec.Header> stored = journal.header(channel);
      if (stored.isPresent()
          && !(stored.get().fingerprint().equals(header.fingerprint())
              && stored.get().shard().equals(shard))) {
        throw Place.of(journal.file()).error(whyForeign(stored.get(), header));
      }
      ResultCollector collector = new ResultCollector(header.plan());
      BitSet done = journal.replay(channel, shard, header.plan().runs(), collector).finished();
      channel.truncate(Journal.wholeLength(channel)).position(channel.size());
      if (stored.isEmpty()) {
        append(file, headerLine);
      }
      long[] left = shard.runs(header.plan().runs()).filter(run -> !done.get((int) run)).toArray();
      if (!done.isEmpty()) {
        notes.accept(
            Text.format(
                "resuming: %s kept, %,d to do",
                Text.count(done.cardinality(), "run"), left.length));
      }
      comparison.run(
          evaluator,
          left,
          (run, outcome) -> {
            // This is repeated if the memory runs out, and only the collector can bear that.
            collector.add(run, outcome);
            append(file, JournalCodec.entry(run, outcome));
          });
      return shard.equals(Shard.WHOLE) ? Optional.of(collector.results()) : Optional.empty();
    } catch (IOException e) {
      throw unwritable(journal, e);
    } catch (UncheckedIOException e) {
      throw unwritable(journal, requireNonNull(e.getCause()));
    }
  }

  /** A shard beside a foreign journal would do all its runs, only for a merge to refuse them. */
  private static void checkNeighbour(Journal other, JournalCodec.Header own, String ownLine) {
    Optional<JournalCodec.Header> stored;
    try (FileChannel channel = FileChannel.open(other.file())) {
      // Thousands of shards may share a folder, so few of their long headers can be read whole.
      if (other.isOneOf(own.shard().count())
          && Journal.startsWith(
              channel,
              ownLine.substring(0, ownLine.indexOf(own.fingerprint())) + own.fingerprint())) {
        return;
      }
      stored = other.header(channel);
    } catch (IOException lockedOrGone) {
      // A merge checks every journal anyway.
      return;
    }
    // The whole sweep needs no merge, so shards of the same sweep are not in its way.
    stored
        .filter(
            header ->
                !header.fingerprint().equals(own.fingerprint())
                    || !List.of(1, header.shard().count()).contains(own.shard().count()))
        .ifPresent(
            header -> {
              throw Place.of(other.file()).error(whyForeign(header, own));
            });
  }

  private static String whyForeign(JournalCodec.Header stored, JournalCodec.Header own) {
    if (stored.fingerprint().equals(own.fingerprint())) {
      return "holds shard %s of this sweep, which does not go with shard %s; keep to %s, or choose another --out"
          .formatted(stored.shard(), own.shard(), Text.count(stored.shard().count(), "shard"));
    }
    return Provenance.of(stored.plan())
        .unlike(Provenance.of(own.plan()))
        .map(
            maker ->
                "holds runs of "
                    + maker
                    + ", and nothing else can finish that sweep; 'afh merge' on its folder shows a finished one, and another --out runs it anew")
        .orElse(
            "holds the runs of another sweep, or of another version of its inputs; choose another --out, or delete it");
  }

  private static void lock(FileChannel channel, Journal journal) {
    boolean isTaken;
    try {
      isTaken = channel.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      isTaken = true;
    } catch (IOException noLocksHere) {
      // Some clusters' file systems have no locks. A run written twice is still noticed when read.
      isTaken = false;
    }
    if (isTaken) {
      throw Place.of(journal.file())
          .error("is being written by another afh; wait for it, or give each job its own --shard");
    }
  }

  private static void append(RandomAccessFile file, String line) {
    synchronized (file) {
      try {
        file.write((line + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static UncheckedIOException unwritable(Journal journal, IOException cause) {
    return new UncheckedIOException(
        journal.file()
            + ": cannot be written: "
            + Text.reason(cause)
            + "; the same command resumes once that is mended",
        cause);
  }
}
