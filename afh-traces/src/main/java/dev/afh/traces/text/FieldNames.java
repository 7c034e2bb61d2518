package dev.afh.traces.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What else people call the fields, in column titles and in the labels of logs. */
final class FieldNames {
  private static final String TIME =
      "(host |device |rel |relative |elapsed |unix |epoch |date )?(time stamp|time)|t|ts|uptime|elapsed|epoch|anchor( point)?";
  private static final String TIME_IN = "(" + TIME + ") (in )?";
  private static final String EVENT = "(conn |connection |ble )?(event|evt)";
  private static final String NUMBER = "(index|idx|id|number|num|no|nr)";
  private static final String HOW_MANY = "(n |num |number of |total )?(packets |pkts )?";
  private static final String COUNT = "( (packets?|pkts?))?( (count|cnt|total))?";

  /** How far a name can be trusted. */
  enum Trust {
    USUAL,

    /** A word such as "counter" or "ok", which has other uses too. */
    VAGUE,

    /** A status is 0 for success as often as 1, so it counts only in words, such as "fail". */
    IN_WORDS
  }

  record Meaning(Field field, Trust trust) {}

  private record Name(Pattern pattern, Meaning meaning) {}

  private static final Pattern TIME_WITHOUT_UNIT = words(TIME + "|times|timestamps|ticks?|clock");

  private static final List<Name> NAMES =
      List.of(
          usual(Field.TIME_S, "(" + TIME + ")_(in_)?s|(" + TIME_IN + ")?(secs?|seconds?)"),
          usual(Field.TIME_MS, "(" + TIME_IN + ")?(ms|msecs?|millis|milliseconds?)"),
          usual(Field.TIME_US, "(" + TIME_IN + ")?([uµμ]s|[uµμ]secs?|micros|microseconds?)"),
          usual(Field.TIME_NS, TIME_IN + "(ns|nsecs?|nanos|nanoseconds?)"),
          usual(Field.EVENT, EVENT + "( (counter|count|cnt|ctr))?"),
          vague(
              Field.EVENT,
              EVENT + " " + NUMBER + "|counter|cnt|seq|sequence( " + NUMBER + ")?|ev|ec|e"),
          usual(Field.INTERVAL_MS, "((conn |connection )?interval|ci) (in )?ms"),
          usual(Field.INTERVAL_US, "((conn |connection )?interval|ci) (in )?[uµμ]s"),
          usual(
              Field.CHANNEL, "(ble |bt |le )?(data )?(channel|chan|chnl|chn|ch)( " + NUMBER + ")?"),
          vague(Field.CHANNEL, "c"),
          usual(Field.TX, HOW_MANY + "(tx|sent|transmitted|transmissions|attempts|tries)" + COUNT),
          vague(Field.TX, "total|packets|pkts"),
          usual(
              Field.ACKED,
              HOW_MANY
                  + "(is |tx )?(acks?|acked|acknowledged|acknowledge?ments?|delivered)( received)?"
                  + COUNT),
          vague(Field.ACKED, HOW_MANY + "(tx ok|success|successes|successful|succeeded)" + COUNT),
          new Name(words("status|result|outcome"), new Meaning(Field.ACKED, Trust.IN_WORDS)),
          usual(Field.CRC_OK, HOW_MANY + "(rx )?crc (ok|good|pass|valid)" + COUNT),
          vague(Field.CRC_OK, HOW_MANY + "(ok|good|rx ok|received)" + COUNT + "|rx"),
          vague(
              Field.LOST,
              HOW_MANY
                  + "(is |tx )?(lost|missed|fails?|failed|failures|unacked|unacknowledged)"
                  + COUNT),
          usual(
              Field.CRC_ERRORS,
              HOW_MANY
                  + "(rx )?(crc (errs?|errors?|fails?|failed|failures?|bad|nok)|bad crc)"
                  + COUNT),
          vague(Field.CRC_ERRORS, "(rx )?(errs?|errors?|bad)" + COUNT),
          usual(Field.NAK, HOW_MANY + "(crc |rx )?nac?ks?" + COUNT),
          usual(Field.RX_TIMEOUT, "(crc )?(rx )?(timeouts?|timed out)" + COUNT + "|rx to"),
          vague(Field.RX_TIMEOUT, "to|tmo"),
          usual(Field.RSSI_DBM, "(avg |mean |last )?rssi( (in )?dbm?)?"),
          usual(Field.MAP, "(active |afh )?(channel |chan |ch )?map|chm"),
          vague(Field.MAP, "m"),
          usual(
              Field.CONNECTION,
              "(conn|connection)( (handle|id|index|idx))?|handle|access address"));

  private FieldNames() {}

  /** What a name stands for. It is in lower case, with {@code _} between its words. */
  static Optional<Meaning> meaning(String name) {
    return Optional.ofNullable(Field.BY_NAME.get(name))
        .filter(Field::isExact)
        .map(exact -> new Meaning(exact, Trust.USUAL))
        .or(
            () ->
                NAMES.stream()
                    .filter(known -> known.pattern.matcher(name).matches())
                    .map(Name::meaning)
                    .findFirst());
  }

  static boolean isTimeWithoutUnit(String name) {
    return TIME_WITHOUT_UNIT.matcher(name).matches();
  }

  private static Name usual(Field field, String pattern) {
    return new Name(words(pattern), new Meaning(field, Trust.USUAL));
  }

  private static Name vague(Field field, String pattern) {
    return new Name(words(pattern), new Meaning(field, Trust.VAGUE));
  }

  /** Words may also be run together, as in {@code channelIndex}. */
  private static Pattern words(String pattern) {
    return Pattern.compile(pattern.replace(" ", "_?"));
  }
}
