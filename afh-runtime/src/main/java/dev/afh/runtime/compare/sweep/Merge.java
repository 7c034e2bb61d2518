package dev.afh.runtime.compare.sweep;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts the shards of a sweep together. It needs their journals only: no input file and no plugin.
 */
public final class Merge {
  private static final int MAX_LISTED = 20;

  private Merge() {}

  /** A journal's header less its plan, of which one copy is enough. */
  private record Part(Journal journal, String fingerprint, Shard shard, Provenance provenance) {}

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
      journals.forEach(
          journal ->
              read(journal, journal::header)
                  .ifPresent(
                      stored ->
                          parts.add(
                              new Part(
                                  journal,
                                  stored.fingerprint(),
                                  stored.shard(),
                                  Provenance.of(stored.plan())))));
    }
    List<Part> own =
        parts.stream()
            .collect(
                Collectors.groupingBy(
                    part -> List.of(part.fingerprint, part.shard.count()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .max(Comparator.comparingInt(List::size))
            .orElseThrow(() -> new InputException("no shard has started yet; run them first"));
    Supplier<String> whatCanFinish =
        () ->
            own.get(0)
                .provenance
                .lackedBy(bundled.get())
                .map(
                    maker ->
                        "; only "
                            + maker
                            + " can finish this sweep, so without that, run all of it anew with another --out")
                .orElse("");
    Map<Shard, Part> byShard = check(parts, own, whatCanFinish);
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
            "shard "
                + part.shard
                + " ("
                + part.journal.file()
                + ") is unfinished by "
                + Text.count(left, "run")
                + ": run it again, and it resumes");
      }
    }
    refuse(unfinished, whatCanFinish);
    header.warnings().forEach(warnings::warn);
    return collector.results();
  }

  private static Map<Shard, Part> check(
      List<Part> parts, List<Part> own, Supplier<String> whatCanFinish) {
    Part model = own.get(0);
    Map<Shard, Part> byShard = new HashMap<>();
    List<String> problems = new ArrayList<>();
    for (Part part : parts) {
      if (!part.fingerprint.equals(model.fingerprint)
          || part.shard.count() != model.shard.count()) {
        problems.add(
            part.journal.file()
                + " is foreign, from "
                + (part.fingerprint.equals(model.fingerprint)
                    ? "another number of shards"
                    : part.provenance
                        .unlike(model.provenance)
                        .orElse("another experiment or input"))
                + ", unlike "
                + model.journal.file()
                + ": leave it out");
      } else if (byShard.containsKey(part.shard)) {
        problems.add(
            "shard "
                + part.shard
                + " is doubled, in "
                + byShard.get(part.shard).journal.file()
                + " and "
                + part.journal.file()
                + ": leave one out");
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
