package dev.afh.runtime.compare.sweep;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Multimaps;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.compare.ResultCollector;
import dev.afh.runtime.result.Results;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Puts the shards of a sweep together. It needs their journals only: no input file and no plugin.
 */
public final class Merge {
  private static final int MAX_LISTED = 20;
  private static final String ONLY_MAKER =
      "; only %s can finish this sweep, so without that, run all of it anew with another --out";

  private Merge() {}

  /** A journal's header less its plan, of which one copy is enough. */
  private record Part(Journal journal, String fingerprint, Shard shard, Provenance provenance) {
    Part(Journal journal, JournalCodec.Header header) {
      this(journal, header.fingerprint(), header.shard(), Provenance.of(header.plan()));
    }

    /** What the shards of one sweep have in common. */
    String sweep() {
      return fingerprint + " of " + shard.count();
    }
  }

  @FunctionalInterface
  private interface Reading<T> {
    T from(FileChannel channel) throws IOException;
  }

  /**
   * The results, or an error that names each shard that is foreign, doubled, missing or unfinished.
   *
   * @param bundled asked only for such an error, which says what else the sweep needs
   * @param warnings hears again what reading the sources warned of
   */
  public static Results of(List<Path> folders, Supplier<Provenance> bundled, Warnings warnings) {
    List<Part> parts = new ArrayList<>();
    for (Path folder : folders) {
      List<Journal> journals = Journal.in(folder);
      if (journals.isEmpty()) {
        throw Place.of(folder)
            .error("holds no shard; name the --out folder of 'afh sweep --shard'");
      }
      for (Journal journal : journals) {
        read(journal, journal::header).ifPresent(header -> parts.add(new Part(journal, header)));
      }
    }
    List<Part> own =
        Multimaps.asMap(Multimaps.index(parts, Part::sweep)).values().stream()
            .max(Comparator.comparingInt(List::size))
            .orElseThrow(() -> new InputException("no shard has started yet; run them first"));
    Supplier<String> whatCanFinish =
        () -> own.get(0).provenance.lackedBy(bundled.get()).map(ONLY_MAKER::formatted).orElse("");
    Map<Shard, Part> byShard = check(parts, own.get(0), whatCanFinish);
    Journal first = requireNonNull(byShard.get(new Shard(1, byShard.size()))).journal;
    JournalCodec.Header header = read(first, first::header).orElseThrow();
    Plan plan = header.plan();
    ResultCollector collector = new ResultCollector(plan);
    List<String> unfinished = new ArrayList<>();
    for (Part part : own) {
      Journal.Contents contents =
          read(
              part.journal,
              channel -> part.journal.replay(channel, part.shard, plan.runs(), collector));
      contents.failed().forEach(collector::add);
      long left =
          part.shard.runs(plan.runs()).count()
              - contents.finished().cardinality()
              - contents.failed().size();
      if (left > 0) {
        unfinished.add(
            "shard %s (%s) is unfinished by %s: run it again, and it resumes"
                .formatted(part.shard, part.journal.file(), Text.count(left, "run")));
      }
    }
    refuse(unfinished, whatCanFinish);
    header.warnings().forEach(warnings::warn);
    return collector.results();
  }

  private static Map<Shard, Part> check(
      List<Part> parts, Part model, Supplier<String> whatCanFinish) {
    Map<Shard, Part> byShard = new HashMap<>();
    List<String> problems = new ArrayList<>();
    for (Part part : parts) {
      Path file = part.journal.file();
      if (!part.sweep().equals(model.sweep())) {
        String origin =
            part.fingerprint.equals(model.fingerprint)
                ? "another number of shards"
                : part.provenance.unlike(model.provenance).orElse("another experiment or input");
        problems.add(
            "%s is foreign, from %s, unlike %s: leave it out"
                .formatted(file, origin, model.journal.file()));
      } else if (byShard.containsKey(part.shard)) {
        problems.add(
            "shard %s is doubled, in %s and %s: leave one out"
                .formatted(part.shard, byShard.get(part.shard).journal.file(), file));
      } else {
        byShard.put(part.shard, part);
      }
    }
    IntStream.rangeClosed(1, model.shard.count())
        .mapToObj(number -> new Shard(number, model.shard.count()))
        .filter(shard -> !byShard.containsKey(shard))
        .forEach(
            shard -> problems.add("shard " + shard + " is missing: run it, or add its folder"));
    refuse(problems, byShard.size() < model.shard.count() ? whatCanFinish : () -> "");
    return byShard;
  }

  private static void refuse(List<String> problems, Supplier<String> advice) {
    if (!problems.isEmpty()) {
      throw new InputException(
          problems.stream().limit(MAX_LISTED).collect(joining("; "))
              + (problems.size() > MAX_LISTED
                  ? "; and " + (problems.size() - MAX_LISTED) + " more"
                  : "")
              + advice.get());
    }
  }

  private static <T> T read(Journal journal, Reading<T> reading) {
    try (FileChannel channel = FileChannel.open(journal.file())) {
      return reading.from(channel);
    } catch (IOException e) {
      throw Place.of(journal.file()).error("cannot be read: " + Text.reason(e));
    }
  }
}
