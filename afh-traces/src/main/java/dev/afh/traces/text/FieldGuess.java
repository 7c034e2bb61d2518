package dev.afh.traces.text;

import dev.afh.io.CsvTable;
import dev.afh.traces.text.FieldNames.Meaning;
import dev.afh.traces.text.FieldNames.Trust;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Tells which value is which field in lines of one kind: by its label, or else by how it varies.
 */
final class FieldGuess {
  /** Up to three words before a value. A comma ends a word that is a value itself. */
  static final Pattern LABEL =
      Pattern.compile("(?<!\\w)(\\p{L}\\w{0,40}(?: \\p{L}\\w{0,40}){0,2})[^\\w,;|]{0,8}$");

  private static final Pattern UNIT = Pattern.compile(" ?(s|ms|us|dBm)\\b");

  /** Fewer different values than this do not look like hopping. */
  private static final int MIN_CHANNELS_SEEN = 8;

  /** In the order of Nordic's QoS report. */
  private static final List<Field> NORDIC_COUNTS =
      List.of(Field.CRC_OK, Field.CRC_ERRORS, Field.NAK, Field.RX_TIMEOUT);

  private final List<String> texts;
  private final List<FirstValues> samples;
  private final NavigableMap<Integer, Field> fields = new TreeMap<>();
  private final List<Field> guessed = new ArrayList<>();

  FieldGuess(List<LogLine> lines) {
    texts = lines.get(0).texts();
    samples =
        IntStream.range(0, texts.size() - 1)
            .mapToObj(
                at -> new FirstValues(lines.stream().map(line -> line.values().get(at)).toList()))
            .toList();
    // A terminal's time comes before the firmware's own.
    free()
        .filter(at -> samples.get(at).isClockTime() && samples.get(at).rises())
        .max()
        .ifPresent(at -> fields.put(at, Field.TIME_S));
    for (Trust trust : Trust.values()) {
      free().forEach(at -> takeByLabel(at, trust));
    }
    takeDenominator();
    guess(Field.EVENT, sample -> sample.isCounter() && !sample.text(0).contains("."));
    guessTime();
    guess(Field.CHANNEL, sample -> !sample.rises() && sample.distinct() >= MIN_CHANNELS_SEEN);
    guess(Field.RSSI_DBM, sample -> sample.number(0) < 0);
    guessDelivery();
  }

  /** The fields, by the place of their values in a line. */
  NavigableMap<Integer, Field> fields() {
    return fields;
  }

  /** The fields that no label names. */
  List<Field> guessed() {
    return fields.values().stream().filter(guessed::contains).toList();
  }

  /** The labels of the values that are no field. */
  List<String> unusedLabels() {
    return free()
        .filter(at -> at > fields.firstKey() && texts.get(at).matches(".*\\w\"?\\h*[=:]\\h*"))
        .filter(at -> samples.get(at).distinct() > 1)
        .mapToObj(this::labels)
        .filter(labels -> !labels.isEmpty())
        .map(labels -> labels.get(labels.size() - 1))
        .toList();
  }

  private void takeByLabel(int at, Trust trust) {
    FirstValues sample = samples.get(at);
    meaning(at)
        .filter(meaning -> meaning.trust() == trust)
        .map(Meaning::field)
        .filter(field -> isMissing(field) && sample.suits(field, FirstValues.MOST))
        .filter(field -> trust != Trust.IN_WORDS || sample.isWords())
        .filter(field -> !field.isTime() || sample.rises())
        .filter(field -> field != Field.EVENT || trust == Trust.USUAL || sample.isCounter())
        .ifPresent(field -> fields.put(at, field));
  }

  /** As in "acked=3/4". */
  private void takeDenominator() {
    free()
        .filter(at -> texts.get(at).strip().matches("/|of") && isMissing(Field.TX))
        .filter(at -> fields.getOrDefault(at - 1, Field.TX).isDelivery())
        .findFirst()
        .ifPresent(at -> takeGuess(at, Field.TX));
  }

  private Optional<Meaning> meaning(int at) {
    Matcher unit = UNIT.matcher(texts.get(at + 1));
    // In "ch=5 ms=20", the unit is the next value's label.
    boolean hasUnit =
        unit.lookingAt() && !texts.get(at + 1).substring(unit.end()).matches(" ?=.*|:.*");
    return labels(at).stream()
        .flatMap(label -> FieldNames.meaning(label).stream())
        .findFirst()
        .or(
            () ->
                hasUnit
                    ? FieldNames.meaning(
                        unit.group(1).equals("dBm") ? "rssi" : "time_" + unit.group(1))
                    : Optional.empty());
  }

  /** The last three, two and one words before a value, as names. */
  private List<String> labels(int at) {
    List<String> labels = new ArrayList<>();
    Matcher label = LABEL.matcher(texts.get(at));
    if (label.find()) {
      String words = label.group(1);
      labels.add(CsvTable.columnName(words));
      for (int blank = words.indexOf(' '); blank >= 0; blank = words.indexOf(' ', blank + 1)) {
        labels.add(CsvTable.columnName(words.substring(blank)));
      }
    }
    return labels;
  }

  private void guess(Field field, Predicate<FirstValues> looksRight) {
    int[] candidates =
        free()
            .filter(at -> labels(at).isEmpty())
            .filter(at -> samples.get(at).suits(field, 0.99) && looksRight.test(samples.get(at)))
            .toArray();
    if (candidates.length == 1 && isMissing(field)) {
      takeGuess(candidates[0], field);
    }
  }

  private void guessTime() {
    free()
        .filter(
            at ->
                labels(at).isEmpty() || labels(at).stream().anyMatch(FieldNames::isTimeWithoutUnit))
        .filter(at -> !samples.get(at).isCounter())
        .forEach(
            at -> {
              // Where two units suit, the coarser would make the interval 375 ms at least, which is
              // the rarer.
              List<Field> units = samples.get(at).likelyTimeUnits();
              if (!units.isEmpty() && isMissing(Field.TIME_S)) {
                takeGuess(at, units.get(units.size() - 1));
              }
            });
  }

  /** Counts without labels stand together, and can be told only in one of the usual orders. */
  private void guessDelivery() {
    IntPredicate isCount =
        at ->
            at >= 0
                && at < samples.size()
                && !fields.containsKey(at)
                && labels(at).isEmpty()
                && samples.get(at).suits(Field.ACKED, FirstValues.MOST);
    TreeMap<Integer, List<Field>> candidates = new TreeMap<>();
    for (int first : free().filter(at -> isCount.test(at) && !isCount.test(at - 1)).toArray()) {
      int end = first + (int) IntStream.iterate(first, isCount, at -> at + 1).count();
      List<FirstValues> counts = samples.subList(first, end);
      List<Field> order = orderOf(counts);
      if (!order.isEmpty() && counts.stream().anyMatch(sample -> sample.distinct() > 1)) {
        candidates.put(first, order);
      }
    }
    if (candidates.size() == 1 && isMissing(Field.ACKED)) {
      int at = candidates.firstKey();
      for (Field field : candidates.firstEntry().getValue()) {
        takeGuess(at++, field);
      }
    }
  }

  private static List<Field> orderOf(List<FirstValues> counts) {
    FirstValues first = counts.get(0);
    if (counts.size() == 1) {
      boolean isMostlyOne =
          first.suits(Field.FIRST_ACKED, 1)
              && 2 * first.count(row -> first.number(row) == 1) > first.size();
      return first.isWords() || isMostlyOne ? List.of(Field.ACKED) : List.of();
    } else if (counts.size() == 2
        && holds(first, row -> first.number(row) >= Math.max(1, counts.get(1).number(row)))) {
      return List.of(Field.TX, Field.ACKED);
    } else if (counts.size() == NORDIC_COUNTS.size()
        && counts.get(3).suits(Field.RX_TIMEOUT, 1)
        && holds(
            first,
            row -> first.number(row) + counts.get(1).number(row) + counts.get(3).number(row) > 0)
        // Where the others add up to the first, that is rather tx.
        && !holds(
            first,
            row ->
                2 * first.number(row)
                        <= counts.stream().mapToDouble(count -> count.number(row)).sum()
                    && first.number(row) > 0)) {
      return NORDIC_COUNTS;
    }
    return List.of();
  }

  private static boolean holds(FirstValues sample, IntPredicate test) {
    return sample.count(test) >= 0.99 * sample.size();
  }

  private void takeGuess(int at, Field field) {
    fields.put(at, field);
    guessed.add(field);
  }

  private boolean isMissing(Field field) {
    return fields.values().stream()
        .noneMatch(
            taken ->
                taken == field
                    || (taken.isTime() && field.isTime())
                    || (taken.isInterval() && field.isInterval())
                    || (taken.isDelivery() && field.isDelivery() && field != Field.LOST));
  }

  private IntStream free() {
    return IntStream.range(0, samples.size()).filter(at -> !fields.containsKey(at));
  }
}
