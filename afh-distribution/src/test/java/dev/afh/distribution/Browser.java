package dev.afh.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** A headless Chromium that reads back what a report drew. */
final class Browser extends ChromeDriver {
  static final int LAPTOP = 1366;
  static final int PHONE = 375;

  Browser(Path downloads) {
    super(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(
                Prerequisites.program("chromedriver", "chromium-driver").toFile())
            .build(),
        options(downloads));
  }

  private static ChromeOptions options(Path downloads) {
    ChromeOptions options =
        new ChromeOptions().setBinary(Prerequisites.program("chromium", "chromium").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-extensions",
        "--disable-back-forward-cache",
        // One renderer for all pages compiles the charts' library once.
        "--disable-site-isolation-trials",
        "--process-per-site");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    return options;
  }

  /** Opens a page at a width, with its folds open. */
  void open(Path page, int width) {
    // The last page must not redraw itself at the new width. Leaving it would cost a new renderer.
    executeScript("document.open(); document.close()");
    executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 768, "deviceScaleFactor", 1, "mobile", false));
    get(page.toUri().toString());
    executeScript("document.querySelectorAll('details').forEach((fold) => (fold.open = true))");
    // A scroll bar that comes with the charts has them drawn again, a frame later.
    executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  /** The text that is cut off, or printed over other text. */
  List<String> textFaults() throws IOException {
    String script =
        Resources.toString(Resources.getResource(Browser.class, "text-faults.js"), UTF_8);
    return ((List<?>) executeScript(script)).stream().map(Object::toString).toList();
  }

  void assertQuietAndOffline() {
    assertThat(manage().logs().get("browser").getAll()).isEmpty();
    assertThat(executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  /** Evaluates an expression of a figure's {@code chart} and its {@code option}. */
  Object chart(String id, String expression) {
    return executeScript(
        "const chart = echarts.getInstanceByDom(document.getElementById('"
            + id
            + "')); const option = chart.getOption(); return "
            + expression);
  }

  double number(String id, String expression) {
    return ((Number) chart(id, expression)).doubleValue();
  }

  /**
   * What the timeline's paths of one colour cover in a panel: the lowest and the highest channel,
   * and the first and the last second. Empty if there are none.
   *
   * @param colour an expression of the page's, such as {@code COLOUR.excluded}
   */
  List<Long> drawnExtent(int panel, String colour) {
    Object extent =
        chart(
            "timeline",
            """
            (() => {
              const [panel, colour] = [{gridIndex: %d}, echarts.color.toHex(%s)];
              const origin = chart.getDom().getBoundingClientRect();
              const boxes = [...chart.getDom().querySelectorAll('path')]
                .filter((path) => ['fill', 'stroke'].some((key) => echarts.color.toHex(path.getAttribute(key)) === colour))
                .map((path) => path.getBoundingClientRect())
                .filter((box) => chart.containPixel(panel, [box.left + box.width / 2 - origin.left, box.top + box.height / 2 - origin.top]));
              if (!boxes.length) return [];
              const edge = (pick, side) => pick(...boxes.map((box) => box[side]));
              const corner = (x, y) => chart.convertFromPixel(panel, [x - origin.left, y - origin.top]);
              const [from, low] = corner(edge(Math.min, 'left'), edge(Math.max, 'bottom') - 1.5);
              const [until, high] = corner(edge(Math.max, 'right'), edge(Math.min, 'top') + 1.5);
              return [low, high, from, until].map(Math.round);
            })()"""
                .formatted(panel, colour));
    return ((List<?>) extent).stream().map(value -> ((Number) value).longValue()).toList();
  }
}
