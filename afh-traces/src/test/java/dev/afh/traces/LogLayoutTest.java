package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogLayoutTest {
  private final Texts texts;

  LogLayoutTest(@TempDir Path folder) {
    texts = new Texts(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CLOCK.FRACTION,100",
        "CLOCK.FRACTION",
        "2024-01-02 CLOCK.FRACTION,100",
        "2024-01-02TCLOCK,FRACTION100Z",
        "   SECONDS.FRACTION100"
      })
  void readsZephyrsTimestamps(String stamp) throws IOException {
    Texts.assertIsTheLink(
        texts.read(
            Texts.lines("[" + stamp + "] <inf> app: evt=EVENT ch=CHANNEL ok=GOOD to=LOST"),
            "[{time_s}] <inf> app: evt={event} ch={channel} ok={crc_ok} to={rx_timeout}"));
    assertThat(texts.warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[CLOCK.FRACTION,061] \033[0m<inf> qos: conn_handle:  0, evt =  EVENT, ch_index: CHANNEL, crc_ok: GOOD, crc_err: LOST, crc_nak: 0",
        "I (MILLIS) BLE: chan=CHANNEL rssi=RSSI ack=GOOD",
        "2024-01-02 CLOCK,FRACTION - INFO - channel=CHANNEL tx=1 acked=GOOD",
        "CLOCK.FRACTION -> ch CHANNEL WORD",
        "{\"t_ms\": MILLIS, \"channel\": CHANNEL, \"acked\": GOOD}",
        "00> MILLIS,q,0,CHANNEL,EVENT,GOOD,0,0,LOST,RSSI",
        "[CLOCK.FRACTION,000] <inf> app: ch=CHANNEL ok=GOOD fail=LOST timeout=0",
        "MILLIS,CHANNEL,1,GOOD"
      })
  void theSuggestedLayoutReadsTheLog(String line) throws IOException {
    String log = "*** Booting ***\n" + Texts.lines(line);
    String message = catchThrowable(() -> texts.read(log)).getMessage();
    assertThat(message).contains("try --layout '");
    Texts.assertIsTheLink(texts.read(log, message.replaceFirst(".*try --layout '(.*)'", "$1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      t=MILLISms ch=CHANNEL acked=GOOD/2           | 't={time_ms}ms ch={channel} acked={acked}/{tx}'
      uart:~$ [CLOCK.FRACTION] ch=CHANNEL ack=GOOD | '[{time_s}] ch={channel} ack={acked}'
      ms=MILLIS ch=CHANNEL ack=GOOD retries=LOST   | that afh would ignore: 'retries'
      """)
  void aSuggestionLeavesOutAPromptAndNoValueInSilence(String line, String advice) {
    assertThatThrownBy(() -> texts.read(Texts.lines(line))).hasMessageContaining(advice);
  }

  @Test
  void aTableThatWentThroughALoggerGetsALayout() {
    String log =
        "[00:00:00.001,000] <inf> app: event,channel,tx,acked\n"
            + Texts.lines("[CLOCK.FRACTION,000] <inf> app: EVENT,CHANNEL,1,GOOD");
    assertThatThrownBy(() -> texts.read(log))
        .hasMessageEndingWith("'[{time_s}] <{_}> app: {_},{channel},{tx},{acked}'");
  }

  @Test
  void fieldsWithoutALabelAreSaidToBeGuessed() {
    assertThatThrownBy(() -> texts.read(Texts.lines("MILLIS ch=CHANNEL, GOOD")))
        .hasMessageContaining("check them: time_ms, acked");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [CLOCK.FRACTION,000] temp=21 hum=CHANNEL volts=3.3 | with --layout
      ms,MILLIS,ch,CHANNEL,ack,GOOD                      | with --layout
      evt=EVENT ch=CHANNEL status=LOST                   | or crc_ok
      """)
  void noLayoutIsSuggestedWhereTheFieldsCannotBeTold(String line, String end) {
    assertThatThrownBy(() -> texts.read(Texts.lines(line))).hasMessageEndingWith(end);
  }

  @Test
  void blankLinesAndOtherRecordsAreNotSkippedLines() throws IOException {
    Trace trace =
        texts.read(
            Texts.lines("00> MILLIS,q,CHANNEL,GOOD\n00> \n\n00> MILLIS,volts,EVENT"),
            "{time_ms},q,{channel},{acked}");
    Texts.assertIsTheLink(trace);
    assertThat(trace.skippedLines()).isZero();
    assertThat(texts.warnings).isEmpty();
    assertThat(trace.facts()).singleElement().extracting(Fact::value).isEqualTo(200L);
  }

  @Test
  void eventsThatLackTheEndOfTheLayoutAreSkippedHoweverMany() throws IOException {
    Trace trace =
        texts.read(
            Texts.lines(
                event -> Texts.line("MILLIS ch=CHANNEL " + (event % 4 == 0 ? "x" : "1"), event)),
            "{time_ms} ch={channel} {acked}");
    assertThat(trace.skippedLines()).isEqualTo(50);
    assertThat(texts.warnings).anyMatch(warning -> warning.contains("only a part of the layout"));
  }
}
