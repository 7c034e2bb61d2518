package dev.afh.runtime.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.samskivert.mustache.Escapers;
import com.samskivert.mustache.Mustache;
import dev.afh.io.Json;
import dev.afh.runtime.result.Raster;
import java.io.IOException;
import java.io.StringReader;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One file that works offline: its words as HTML, and its charts drawn by ECharts.
 *
 * @param template the resource that fills the page's body
 * @param scripts the resources that draw its own charts
 */
record HtmlPage(String template, List<String> scripts) {
  private static final List<String> SHARED_SCRIPTS =
      List.of("echarts.min.js", "drawing.js", "timeline.js", "figures.js");

  /** Fills the template with {@code values}, and hands {@code data} to the scripts. */
  void write(String title, Map<String, Object> values, Json data, Writer out) throws IOException {
    List<String> code = new ArrayList<>();
    for (List<String> names : List.of(SHARED_SCRIPTS, scripts)) {
      for (String name : names) {
        code.add(resource(name));
      }
    }
    data.put("levels", Raster.LEVELS).put("unknown", Raster.UNKNOWN).put("zero", (int) Raster.ZERO);
    Map<String, Object> page = new HashMap<>(values);
    page.put("title", title);
    page.put("style", resource("page.css"));
    page.put("scripts", code);
    // With no "<" in it, nothing in the data can end its script element.
    page.put("data", data.toLine().replace("<", "\\u003c"));
    Mustache.compiler()
        .emptyStringIsFalse(true)
        .withEscaper(HtmlPage::escape)
        .withLoader(name -> new StringReader(resource(name.equals("body") ? template : name)))
        .compile(resource("page.html"))
        .execute(page, out);
  }

  /** A sweep's labels have no spaces, and should wrap between their settings. */
  private static String escape(String text) {
    return Escapers.HTML.escape(text).replaceAll("(?<=[,:])(?=[a-z])", "<wbr>");
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(HtmlPage.class, name), UTF_8);
  }
}
