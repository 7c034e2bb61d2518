package dev.afh.runtime.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.wasm.WasmPolicy;
import dev.afh.runtime.result.Version;
import dev.afh.runtime.settings.LinkSettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** The text of an export: all but its test vector. */
final class ExportFiles {
  private static final String CONFIG = "afh_config.h";
  private static final String INCLUDE_CONFIG = "#include \"" + CONFIG + "\"\n\n";
  private static final String WINDOW_HEADER = "afh_pdr_window.h";
  private static final List<String> COPIED =
      List.of(
          "afh_loop.h",
          "afh_loop.c",
          "afh_central.h",
          "afh_central.c",
          "afh_shared_map.h",
          "afh_shared_map.c",
          "example/check.c");

  /** The adapter's jar has these. */
  private static final List<String> MODULE =
      List.of(
          "LICENSE",
          "zephyr/module.yml",
          "zephyr/Kconfig",
          "zephyr/CMakeLists.txt",
          "zephyr/controller/CMakeLists.txt",
          "zephyr/controller/Kconfig",
          "zephyr/controller/reports.c",
          "zephyr/include/bluetooth/afh.h",
          "zephyr/src/afh_internal.h",
          "zephyr/src/afh_port.h",
          "zephyr/src/commands.c",
          "zephyr/src/control.c",
          "zephyr/src/event_log.c",
          "zephyr/src/links.c",
          "zephyr/src/shell.c",
          "zephyr/src/thread.c");

  private static final Pattern LICENCE_LINE =
      Pattern.compile("\\A(?:/\\* SPDX-License-Identifier: .*\\*/\\R\\R?)?");
  private static final String ADAPTER = "/dev/afh/firmware/export/";
  private static final String API = "/dev/afh/api/";

  private ExportFiles() {}

  /** Each file's content by its path. */
  static Map<String, byte[]> of(ExportChoice choice, PolicySources sources, LinkSettings link) {
    Place plugin = Place.of(choice.policy().configured().installed().origin().path());
    if (!sources.files().containsKey(sources.header())) {
      throw plugin.error(
          "its C has no %1$s.h; add one that declares %1$s_policy, %1$s_state and %1$s_settings"
              .formatted(sources.name()));
    }
    Map<String, byte[]> files = new TreeMap<>(sources.verbatim());
    BiConsumer<String, String> add =
        (name, text) -> {
          if (files.put(name, text.getBytes(UTF_8)) != null) {
            throw plugin.error("its C has a file " + name + ", as the export has; rename it");
          }
        };
    // Every file sees the settings first, so that all agree on the size of the state.
    sources
        .files()
        .forEach(
            (name, text) ->
                add.accept(name, LICENCE_LINE.matcher(text).replaceFirst("$0" + INCLUDE_CONFIG)));
    if (files.values().stream().anyMatch(file -> new String(file, UTF_8).contains(WINDOW_HEADER))) {
      files.putIfAbsent(WINDOW_HEADER, Templates.read(API + WINDOW_HEADER).getBytes(UTF_8));
    }
    add.accept("afh.h", Templates.read(API + "afh.h"));
    COPIED.forEach(name -> add.accept(name, Templates.read(name)));
    MODULE.forEach(name -> add.accept(name, Templates.read(ADAPTER + name)));
    Map<String, String> blanks = blanks(choice, sources, link);
    add.accept(CONFIG, Templates.fill(CONFIG + ".txt", blanks));
    add.accept("CMakeLists.txt", Templates.fill("CMakeLists.txt", blanks));
    add.accept("README.md", Templates.fill("README.md", blanks));
    return files;
  }

  private static Map<String, String> blanks(
      ExportChoice choice, PolicySources sources, LinkSettings link) {
    ConfiguredPolicy policy = choice.policy().configured();
    SettingLiterals literals = new SettingLiterals(sources, choice.place());
    StringBuilder definitions = new StringBuilder();
    StringBuilder members = new StringBuilder();
    policy
        .values()
        .forEach(
            (key, value) -> {
              String macro = "AFH_SETTING_" + key.toUpperCase(Locale.ROOT);
              definitions.append("#define " + macro + " " + literals.of(key, value) + "\n");
              members.append("    ." + key + " = " + macro + ", \\\n");
            });
    return Map.ofEntries(
        entry("version", Version.CURRENT),
        entry("id", policy.installed().id()),
        entry("spelling", policy.spelling()),
        entry("name", sources.name()),
        entry("links", Integer.toString(choice.links())),
        entry("required", Integer.toString(WasmPolicy.bits(policy.requiredMeasurements()))),
        entry("sources", String.join(" ", sources.compiled())),
        entry("definitions", definitions.toString()),
        entry("members", members.isEmpty() ? "    0 \\\n" : members.toString()),
        entry("allowed", link.allowedChannels().toString()),
        entry("allowed_ranges", link.allowedChannels().toRanges()),
        entry("min_channels", Integer.toString(link.minChannels())),
        entry("remember", Durations.format(link.retention())),
        entry("remember_us", Long.toString(Durations.micros(link.retention()))),
        entry("spacing", Durations.format(link.minUpdateSpacing())),
        entry("spacing_us", Long.toString(Durations.micros(link.minUpdateSpacing()))));
  }
}
