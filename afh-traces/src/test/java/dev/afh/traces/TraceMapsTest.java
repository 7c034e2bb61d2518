package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceMapsTest {
  private final Texts texts;

  TraceMapsTest(@TempDir Path folder) {
    texts = new Texts(folder);
  }

  private static final String HEADER = "event,interval_ms,channel,acked,map\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ff 07 c0 ff 1f",
        "FF:07:C0:FF:1F",
        "{0xff, 0x07, 0xc0, 0xff, 0x1f}",
        "1fffc007ff"
      })
  void eachSpellingGivesTheSameMap(String map) throws IOException {
    Trace table = texts.read(HEADER + "0,30,5,1,\"" + map + "\"\n");
    Trace log =
        texts.read(
            "0 30 5 1 chm=" + map + "\n", "{event} {interval_ms} {channel} {acked} chm={map}");
    assertThat(table.recording().maps().at(0)).hasValue(ChannelMap.parse("0-10,22-36"));
    assertThat(log.recording().maps().at(0)).isEqualTo(table.recording().maps().at(0));
    assertThat(texts.warnings).isEmpty();
  }

  /** The first map is valid in both orders, and holds channel 0 in both. */
  @ParameterizedTest
  @ValueSource(ints = {1, 12_000})
  void aLaterMapDecidesTheOrderForTheWholeFile(int later) throws IOException {
    StringBuilder text = new StringBuilder(HEADER + "0,30,0,1,0300000001\n");
    IntStream.rangeClosed(1, later).forEach(event -> text.append(event + ",30,0,1,ffffffff1f\n"));
    MapHistory maps = texts.read(text.toString()).recording().maps();
    assertThat(maps.at(0)).hasValue(ChannelMap.of(0, 1, 32));
    assertThat(maps.at(later)).hasValue(ChannelMap.ALL);
    assertThat(texts.warnings).singleElement().asString().contains("read in wire order");
  }

  @ParameterizedTest
  @CsvSource({"1, '0-1,32', 1", "33, '0,32-33', 0", "0, '0,32-33', 1"})
  void theEventsChannelsDecideBetweenTwoValidOrders(int channel, String map, int warnings)
      throws IOException {
    Trace trace = texts.read(HEADER + "0,30," + channel + ",1,0300000001\n");
    assertThat(trace.recording().maps().at(0)).hasValue(ChannelMap.parse(map));
    assertThat(texts.warnings).hasSize(warnings);
  }

  @Test
  void aFileThatMixesTheOrdersIsRefused() {
    assertThatThrownBy(
            () ->
                texts.read(
                    HEADER + "0,30,1,1,1fffffffff\n1,30,1,1,ffffffff1f\n2,30,1,1,1fffffffff\n"))
        .hasMessageContainingAll("trace:3:", "keep to one byte order");
  }
}
