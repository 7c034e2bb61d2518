package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.io.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnsTest {
  private final Texts texts;

  ColumnsTest(@TempDir Path folder) {
    texts = new Texts(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time_ms,channel,sent,acked                       | MILLIS,CHANNEL,1,GOOD
      time_ms,channel,acked                            | MILLIS,CHANNEL,YES
      Time [ms];Ch;Status                              | MILLIS;CHANNEL;WORD
      millis,chan,packets sent,packets lost            | MILLIS,CHANNEL,1,LOST
      Timestamp,Channel Index,Packets Acked            | 2024-01-02 CLOCK.FRACTION,CHANNEL.0,GOOD
      uptime_ms,channel_index,crc_ok_count,rx_timeout  | MILLIS,CHANNEL,GOOD,LOST
      time_ns,channelIndex,success                     | MILLIS000000,CHANNEL,GOOD
      time_ms   channel tx acked                       | MILLIS CHANNEL   1 GOOD
      '# time_ms channel acked'                        | MILLIS CHANNEL GOOD
      '# time_ms channel tx acked'                     | MILLIS CHANNEL.000000 1.00e+00 GOOD
      event,conn_interval_us,channel,acked             | EVENT,30000,CHANNEL,GOOD
      anchor_point_us,channel,ok,failed,timeout        | MILLIS000,CHANNEL,GOOD,LOST,0
      00> time_ms,channel,acked                        | 00> MILLIS,CHANNEL,GOOD
      time_ms,channel,acked                            | '\033[32mMILLIS,CHANNEL,GOOD\033[0m'
      """)
  void takesTheUsualNamesAndSpellings(String header, String row) throws IOException {
    Texts.assertIsTheLink(texts.read(header + "\n" + Texts.lines(row)));
    assertThat(texts.warnings).isEmpty();
  }

  @Test
  void aColumnOfSentPacketsCounts() throws IOException {
    Trace trace = texts.read("time_ms,channel,sent,acked\n" + Texts.lines("MILLIS,CHANNEL,2,GOOD"));
    assertThat(TraceSummary.of(trace.recording()).total().pdr()).hasValue(0.4);
    assertThat(trace.facts()).extracting(Fact::text).containsExactly("'sent' as tx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"acked,lost", "success,fail", "crc_ok,missed"})
  void goodAndLostPacketsAddUpToThoseSent(String titles) throws IOException {
    Trace trace =
        texts.read("time_ms,channel," + titles + "\n" + Texts.lines("MILLIS,CHANNEL,1,LOST"));
    assertThat(TraceSummary.of(trace.recording()).total())
        .isEqualTo(new TraceSummary.Tally(200, 240, 200));
  }

  @ParameterizedTest
  @CsvSource({"'tx,acked', 'EVENT,EVENT'", "'crc_ok,crc_errors', 'GOOD,EVENT'"})
  void runningTotalsUnderTheFieldsOwnNamesAreNamed(String titles, String cells) throws IOException {
    texts.read("time_ms,channel," + titles + "\n" + Texts.lines("MILLIS,CHANNEL," + cells));
    assertThat(texts.warnings).singleElement().asString().contains("running totals");
  }

  @Test
  void aTotalThatSeldomGrowsIsNoCount() throws IOException {
    Texts.assertIsTheLink(
        texts.read(
            "time_ms,channel,acked,lost\n"
                + Texts.lines(event -> Texts.line("MILLIS,CHANNEL,GOOD," + event / 20, event))));
    assertThat(texts.warnings).singleElement().asString().contains("ignored: 'lost'");
  }

  @ParameterizedTest
  @CsvSource({"30, time_ms", "5000, time_us", "750, time_ms or time_us"})
  void eachUnitThatSuitsAnUnnamedTimeIsOffered(int step, String units) throws IOException {
    texts.read(
        "t,event,channel,acked\n" + Texts.lines(event -> step * event + "," + event + ",4,1"));
    assertThat(texts.warnings.get(0)).endsWith("(its steps suit " + units + ")");
  }

  @Test
  void namesEachColumnThatItIgnores() throws IOException {
    Texts.assertIsTheLink(
        texts.read(
            "time_ms,channel,acked,Battery,sent,lost,\n"
                + Texts.lines("MILLIS,CHANNEL,GOOD,3.1,EVENT,EVENT,x")));
    assertThat(texts.warnings)
        .singleElement()
        .asString()
        .contains("'Battery', 'sent' (its values do not suit tx), 'lost' (", "number 7");
  }

  @Test
  void aTimeWithoutAUnitIsNamedWithHowToGiveIt() throws IOException {
    texts.read("timestamp,event,channel,acked\n" + Texts.lines("MILLIS,EVENT,CHANNEL,GOOD"));
    assertThat(texts.warnings.get(0))
        .contains("'timestamp' has no unit", "rename it", "its steps suit time_ms");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      time_ms,channel,status     | MILLIS,CHANNEL,LOST   | 'status' (its values do not suit acked)
      time_ms,channel,sent,retry | MILLIS,CHANNEL,1,LOST | nothing says what was delivered
      time_ms,freq,acked         | MILLIS,2404,GOOD      | 'channel' is missing
      time,channel,acked         | MILLIS,CHANNEL,GOOD   | 'time' has no unit
      time,channel,acked         | 1/2/24 CLOCK,CHANNEL,1 | are not like 2024-12-31 23:59:59.123
      time_s,channel,acked       | ms,-,packets          | trace:2: the row has no number
      """)
  void aTableThatLeavesDoubtIsRefusedWithoutAGuess(String header, String row, String message) {
    assertThatThrownBy(() -> texts.read(header + "\n" + Texts.lines(row)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("try --layout");
  }

  @Test
  void readsATablePastedFromAMessage() throws IOException {
    Texts.assertIsTheLink(
        texts.read("```csv\ntime_ms,channel,acked\n" + Texts.lines("MILLIS,CHANNEL,GOOD") + "```"));
    Texts.assertIsTheLink(
        texts.read(
            "| time_ms | channel | acked |\n|---|--:|---|\n"
                + Texts.lines("| MILLIS | CHANNEL | GOOD |")));
    assertThat(texts.warnings).isEmpty();
  }

  @Test
  void aMeasurementMayBeMarkedAsAbsent() throws IOException {
    Outcomes outcomes =
        texts
            .read("event,channel,acked,rssi_dbm\n0,1,1,\u221251\n1,2,0,NA\n2,3,0,nan\n3,4,0,#N/A\n")
            .recording()
            .outcomes();
    assertThat(IntStream.range(0, 4).mapToObj(row -> outcomes.reception(row).rssiDbm().orElse(0)))
        .containsExactly(-51, 0, 0, 0);
  }
}
