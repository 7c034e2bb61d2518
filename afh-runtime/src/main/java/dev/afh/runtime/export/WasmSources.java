package dev.afh.runtime.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The C of a plugin in WebAssembly: the sources beside its file, behind {@code afh_plugin.c}. */
final class WasmSources {
  private static final String NAME = "afh_plugin";
  private static final Pattern EXPORT =
      Pattern.compile("(?m)^[ \\t]*AFH_EXPORT\\s*\\(\\s*(\\w+)\\s*\\)");

  private WasmSources() {}

  static PolicySources of(ConfiguredPolicy configured, WasmPolicy.Layout layout) {
    InstalledPolicy<?> policy = configured.installed();
    Path plugin = policy.origin().path();
    Place place = Place.of(plugin);
    Map<String, byte[]> own = new TreeMap<>();
    try {
      Path project = plugin.toRealPath().resolveSibling("");
      // As the project's Makefile finds them.
      read(project.resolve("include"), ".*\\.h", policy, own);
      read(project, ".*\\.[ch]", policy, own);
    } catch (IOException e) {
      throw place.error("its sources cannot be read: " + Text.reason(e) + "; make them readable");
    }
    own.remove("afh.h");
    String text =
        own.values().stream().map(bytes -> new String(bytes, ISO_8859_1)).collect(joining("\n"));
    return new PolicySources(
        NAME,
        Map.of(
            NAME + ".h", header(configured, layout, symbol(text, place)),
            NAME + ".c", Templates.read(NAME + ".c")),
        own);
  }

  private static void read(
      Path folder, String names, InstalledPolicy<?> policy, Map<String, byte[]> files)
      throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (Stream<Path> paths = Files.list(folder)) {
      for (Path path : paths.filter(Files::isRegularFile).sorted().toList()) {
        String name = path.getFileName().toString();
        if (name.startsWith(".") || !name.matches(names)) {
          continue;
        } else if (!name.matches("[\\w.-]+")) {
          throw Place.of(path)
              .error("cannot be named in CMake; use only letters, digits, '.', '-' and '_'");
        } else if (isNewer(path, policy.origin().path())) {
          throw Place.of(path)
              .error("is newer than the plugin that was built from it; run make -B, and try again");
        }
        files.put(name, Files.readAllBytes(path));
      }
    }
  }

  private static boolean isNewer(Path source, Path plugin) throws IOException {
    return Files.getLastModifiedTime(source).compareTo(Files.getLastModifiedTime(plugin)) > 0;
  }

  /** The name of the {@code afh_policy}. */
  private static String symbol(String sources, Place plugin) {
    List<String> symbols = EXPORT.matcher(sources).results().map(line -> line.group(1)).toList();
    if (symbols.isEmpty()) {
      throw plugin.error(
          "has no C with AFH_EXPORT beside it; give --plugins the .wasm file in the folder of its sources");
    } else if (symbols.size() > 1) {
      throw plugin.error(
          "has the C of several policies beside it (%s); build each in a folder of its own"
              .formatted(String.join(", ", symbols)));
    }
    String symbol = symbols.get(0);
    if (Pattern.compile("\\bstatic\\s+(const\\s+)?(struct\\s+)?afh_policy\\s+" + symbol + "\\b")
        .matcher(sources)
        .find()) {
      throw plugin.error(
          "its afh_policy " + symbol + " is static, so firmware cannot reach it; drop that word");
    }
    return symbol;
  }

  private static String header(ConfiguredPolicy policy, WasmPolicy.Layout layout, String symbol) {
    StringBuilder choices = new StringBuilder();
    StringBuilder members = new StringBuilder();
    StringBuilder values = new StringBuilder();
    for (Setting setting : policy.installed().allSettings()) {
      String key = setting.key();
      boolean isReal = setting.value() instanceof Double;
      members.append(isReal ? "  float " : "  int64_t ").append(key).append(";\n");
      values.append("\\\n  {.%s = (chosen)->%s}, ".formatted(isReal ? "real" : "whole", key));
      List<String> names = layout.choices().getOrDefault(key, List.of());
      if (!names.isEmpty()) {
        choices.append(
            names.stream()
                .map(name -> PolicySources.constant(NAME, key, name))
                .collect(joining(", ", "\nenum { ", " };\n")));
      }
    }
    return Templates.fill(
        NAME + ".h.txt",
        Map.of(
            "id", policy.installed().id(),
            "symbol", symbol,
            "required", Integer.toString(WasmPolicy.bits(policy.requiredMeasurements())),
            "state_size", Long.toString(layout.stateSize()),
            "settings_size", Integer.toString(layout.settingsSize()),
            "choices", choices.toString(),
            "members", members.isEmpty() ? "  char none;\n" : members.toString(),
            "values", values.toString().stripTrailing()));
  }
}
