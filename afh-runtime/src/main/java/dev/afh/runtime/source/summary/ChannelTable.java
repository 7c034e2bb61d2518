package dev.afh.runtime.source.summary;

import com.google.common.base.Strings;
import dev.afh.api.ChannelMap;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.io.TextTable;
import dev.afh.traces.ChannelCounts;
import dev.afh.traces.Fact;
import dev.afh.traces.TraceSummary;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The part of {@code trace info} that has a row for each channel. */
final class ChannelTable {
  private static final int BAR_WIDTH = 40;

  private final TraceSummary summary;
  private final List<Fact> columns;

  ChannelTable(TraceSummary summary, List<Fact> facts) {
    this.summary = summary;
    columns = facts.stream().filter(ChannelTable::isColumn).toList();
  }

  static boolean isColumn(Fact fact) {
    return fact.value() instanceof ChannelCounts;
  }

  List<Json> json() {
    return IntStream.range(0, ChannelMap.CHANNEL_COUNT).mapToObj(this::json).toList();
  }

  void writeText(Writer out) throws IOException {
    List<Fact> shown =
        columns.stream()
            .filter(fact -> counts(fact).stream().anyMatch(count -> count > 0))
            .toList();
    TextTable table = new TextTable("r".repeat(4 + shown.size()) + "l");
    List<String> headings = new ArrayList<>(List.of("channel", "MHz"));
    shown.forEach(fact -> headings.add(fact.text()));
    headings.addAll(
        List.of("packets", "PDR %", Strings.padEnd("loss, 0", BAR_WIDTH - 4, ' ') + "100%"));
    table.row(headings);
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
      List<String> cells = new ArrayList<>();
      cells.add(Integer.toString(channel));
      cells.add(Integer.toString(ChannelMap.frequencyMhz(channel)));
      for (Fact fact : shown) {
        cells.add(Text.format("%,d", counts(fact).get(channel)));
      }
      cells.addAll(loss(summary.channels().get(channel)));
      table.row(cells);
    }
    table.writeTo(out);
  }

  private Json json(int channel) {
    Json json =
        new Json().put("channel", channel).put("frequency_mhz", ChannelMap.frequencyMhz(channel));
    TraceReport.putTally(json, summary.channels().get(channel), TraceSummary.MIN_CHANNEL_PACKETS);
    columns.forEach(fact -> json.put(fact.key(), counts(fact).get(channel)));
    return json;
  }

  private static List<String> loss(TraceSummary.Tally tally) {
    String packets = Text.format("%,d", tally.transmitted());
    OptionalDouble pdr = tally.pdr(TraceSummary.MIN_CHANNEL_PACKETS);
    if (pdr.isEmpty()) {
      long lost = tally.transmitted() - tally.acknowledged();
      return List.of(
          packets, "-", tally.transmitted() == 0 ? "no sample" : "too few; " + lost + " lost");
    }
    return List.of(
        packets,
        Text.format("%.1f", 100 * pdr.getAsDouble()),
        "#".repeat((int) Math.round((1 - pdr.getAsDouble()) * BAR_WIDTH)));
  }

  private static List<Long> counts(Fact column) {
    return ((ChannelCounts) column.value()).counts();
  }
}
