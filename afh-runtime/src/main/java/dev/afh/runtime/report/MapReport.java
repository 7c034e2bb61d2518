package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;

import dev.afh.api.ChannelMap;
import dev.afh.io.ChannelMapBytes;
import dev.afh.io.Json;
import dev.afh.io.MapReading;
import dev.afh.io.TextTable;
import dev.afh.io.settings.SettingNames;
import dev.afh.runtime.settings.WifiChannels;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * What {@code afh map} prints.
 *
 * @param readings one, or two with the likelier first
 */
public record MapReport(List<MapReading> readings) {
  /** The subcarriers of a 20 MHz Wi-Fi channel reach about this far from its centre. */
  private static final int WIFI_CORE_MHZ = 8;

  private static final int SPACING_MHZ = 2;

  public void writeText(Writer out) throws IOException {
    TextTable table = new TextTable("ll");
    if (readings.size() > 1) {
      table.line("This can be read in two ways.");
    }
    for (MapReading reading : readings) {
      ChannelMap map = reading.map();
      if (readings.size() > 1) {
        table.line("");
      }
      table.line(title(reading.order()));
      table.row("channels", map.toRanges() + " (" + map.size() + " of 37)");
      table.row("MHz", frequencyRanges(map));
      List<Integer> mostly = mostlyAvoided(map);
      table.row(
          "Wi-Fi avoided",
          list(avoided(map)) + (mostly.isEmpty() ? "" : "; but for the edges: " + list(mostly)));
      table.row("hex", map.toString());
      table.row("bytes for C", ChannelMapBytes.toC(map));
    }
    table.writeTo(out);
  }

  public void writeJson(Writer out) throws IOException {
    describe(new Json().put("format_version", 1), readings.get(0))
        .put("other_reading", readings.size() > 1 ? describe(new Json(), readings.get(1)) : null)
        .writeTo(out);
  }

  private static Json describe(Json json, MapReading reading) {
    ChannelMap map = reading.map();
    return json.put("reading", SettingNames.of(reading.order()))
        .put("channels", Arrays.stream(map.channels()).boxed().toList())
        .put("ranges", map.toRanges())
        .put("mhz", frequencies(map).boxed().toList())
        .put("wifi_channels_avoided", avoided(map))
        .put("wifi_channels_mostly_avoided", mostlyAvoided(map))
        .put("hex", map.toString())
        .put("bytes", ChannelMapBytes.toC(map));
  }

  private static String title(MapReading.Order order) {
    return switch (order) {
      case CHANNELS -> "As channels:";
      case MOST_SIGNIFICANT_FIRST ->
          "As a number, most significant digit first, as in YAML and flags:";
      case WIRE -> "As bytes in wire order, channel 0 in the first, as in C and Wireshark:";
    };
  }

  /** Those that {@code blocked_wifi_channels} would find nothing to block for. */
  private static List<Integer> avoided(ChannelMap map) {
    return wifiChannels()
        .filter(wifi -> WifiChannels.overlap(wifi).intersection(map).size() == 0)
        .boxed()
        .toList();
  }

  private static List<Integer> mostlyAvoided(ChannelMap map) {
    return wifiChannels()
        .filter(wifi -> !avoided(map).contains(wifi))
        .filter(
            wifi ->
                frequencies(map)
                    .allMatch(mhz -> Math.abs(mhz - WifiChannels.centerMhz(wifi)) > WIFI_CORE_MHZ))
        .boxed()
        .toList();
  }

  private static IntStream wifiChannels() {
    return IntStream.rangeClosed(WifiChannels.FIRST, WifiChannels.LAST);
  }

  private static IntStream frequencies(ChannelMap map) {
    return Arrays.stream(map.channels()).map(ChannelMap::frequencyMhz);
  }

  private static String frequencyRanges(ChannelMap map) {
    int[] mhz = frequencies(map).toArray();
    StringJoiner text = new StringJoiner(", ").setEmptyValue("none");
    int first = 0;
    for (int last = 0; last < mhz.length; last++) {
      if (last + 1 == mhz.length || mhz[last + 1] - mhz[last] > SPACING_MHZ) {
        text.add(mhz[first] + (last == first ? "" : "-" + mhz[last]));
        first = last + 1;
      }
    }
    return text.toString();
  }

  private static String list(List<Integer> numbers) {
    return numbers.isEmpty()
        ? "none"
        : numbers.stream().map(String::valueOf).collect(joining(", "));
  }
}
