package dev.afh.runtime.report;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Lists;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.result.Illustration;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Traffic;
import dev.afh.runtime.result.Verdict;
import dev.afh.runtime.settings.LinkKeys;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The page of a comparison or a sweep: verdicts, tables and charts, with the method last. */
public final class HtmlReporter implements Reporter {
  private static final int MAX_ROWS = 12;
  private static final HtmlPage PAGE =
      new HtmlPage(
          "comparison.html", List.of("scale.js", "rows.js", "trade-off.js", "comparison.js"));

  @Override
  public void write(Results results, Writer out) throws IOException {
    List<Map<String, Object>> sources = new ArrayList<>();
    List<Json> charts = new ArrayList<>();
    List<Results.Result> shown = new ArrayList<>();
    List<Verdict> verdicts = results.verdicts();
    for (Verdict verdict : verdicts) {
      Standings standings = new Standings(results, verdict);
      List<Results.Result> rows = standings.rows(MAX_ROWS);
      shown.addAll(rows);
      charts.add(ChartData.of(results, sources.size(), standings));
      sources.add(source(results, standings, rows));
    }
    Set<PolicyInfo> listed = shown.stream().map(Results.Result::policy).collect(toSet());
    Map<String, Object> page = new HashMap<>();
    page.put("version", results.version());
    page.put("seeds", Text.count(results.seeds(), "seed") + " from " + results.firstSeed());
    page.put("hasIntervals", results.seeds() > 1);
    page.put("overall", Text.printable(OverallText.of(verdicts).orElse("")));
    page.put("replayIntervals", Notes.onReplayIntervals(results).orElse(""));
    page.put("sources", sources);
    page.put("isSweep", results.isSweep());
    page.put("hasLimit", listed.stream().anyMatch(PolicyInfo::isReference));
    page.put(
        "hasBaseline",
        listed.stream().anyMatch(policy -> policy.id().equals(PolicyInfo.BASELINE_ID)));
    page.put("hasReplay", results.sources().stream().anyMatch(SourceInfo::drawsEnvironments));
    page.put(
        "hasOldReplay", results.sources().stream().anyMatch(SourceInfo::omitsRecordingsChance));
    page.put("hasTraffic", Traffic.isIn(results.results()));
    page.put("hasPeripherals", results.hasPeripherals());
    page.put("hasResults", !results.results().isEmpty());
    page.put("hasPictures", results.illustration().isPresent());
    page.put("columnNote", Notes.onColumns(shown).orElse(""));
    page.put(
        "policies",
        results.policies().stream().filter(listed::contains).map(HtmlReporter::policy).toList());
    page.put("command", results.illustration().map(Illustration::command).orElse(""));
    page.put("experiment", results.illustration().map(Illustration::experimentText).orElse(""));
    PAGE.write(
        results.isSweep()
            ? "Sweep of " + Text.count(results.policies().size(), "channel-map setting")
            : "Comparison of channel-map policies",
        page,
        new Json().put("seed", results.firstSeed()).put("sources", charts),
        out);
  }

  private static Map<String, Object> source(
      Results results, Standings standings, List<Results.Result> rows) {
    Verdict verdict = standings.verdict();
    SourceInfo source = verdict.source();
    HtmlTable table = new HtmlTable(standings, rows);
    VerdictText text = new VerdictText(results, verdict);
    Map<String, @Nullable Object> origin = new LinkedHashMap<>(source.details().values());
    source.file().ifPresent(file -> origin.put("file", file.toString()));
    Map<String, Object> values = new HashMap<>();
    values.put("name", Text.printable(source.name()));
    values.put("about", Notes.about(source, results, Words::duration));
    values.put("headline", Text.printable(text.headline()));
    values.put("paragraphs", Lists.transform(text.paragraphs(), Text::printable));
    values.put("figures", table.figures());
    values.put("peripheralTables", table.peripherals());
    values.put("differences", table.differences().stream().toList());
    values.put("notes", Lists.transform(Notes.on(results, source, rows), Text::printable));
    values.put("link", settings(LinkKeys.values(source.link())));
    values.put(
        "peripherals", Lists.transform(source.peripherals(), each -> peripheral(source, each)));
    values.put("origin", settings(origin));
    return values;
  }

  /** What sets it apart from the source's link. */
  private static String peripheral(SourceInfo source, PeripheralInfo peripheral) {
    Map<String, @Nullable Object> values = LinkKeys.values(peripheral.link());
    values.entrySet().removeAll(LinkKeys.values(source.link()).entrySet());
    if (!peripheral.interferers().isEmpty()) {
      values.put("interferers", peripheral.interferers().toString());
    }
    return Text.printable(peripheral.name()) + ": " + settings(values);
  }

  private static Map<String, Object> policy(PolicyInfo policy) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>(policy.effectiveSettings());
    policy
        .link()
        .forEach((key, value) -> values.put(key.contains(".") ? key : "link." + key, value));
    return Map.of(
        "label", Text.printable(policy.label()), "id", policy.id(), "settings", settings(values));
  }

  private static String settings(Map<String, @Nullable Object> values) {
    return Text.printable(
        values.entrySet().stream()
            .map(entry -> entry.getKey() + "=" + Setting.text(entry.getValue()))
            .collect(joining(", ")));
  }
}
