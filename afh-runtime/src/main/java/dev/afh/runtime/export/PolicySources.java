package dev.afh.runtime.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * A policy's C. A Java policy's jar carries its twin in {@code META-INF/afh/c/ID}.
 *
 * @param name the id as C spells it. NAME.h declares NAME_policy, NAME_state and NAME_settings
 * @param files the text of each source and header, by its name
 * @param verbatim more of them, which know nothing of the export and are left as they are
 */
record PolicySources(String name, Map<String, String> files, Map<String, byte[]> verbatim) {
  private static final String FOLDER = "META-INF/afh/c/";

  /** Empty for a policy without a twin. */
  static Optional<PolicySources> twinOf(InstalledPolicy<?> policy) {
    Path plugin = policy.origin().path();
    Pattern source = Pattern.compile(Pattern.quote(FOLDER + policy.id()) + "/(\\w[\\w-]*\\.[ch])");
    Map<String, String> files = new TreeMap<>();
    try {
      for (Path jar : PluginLoader.jarsIn(plugin)) {
        read(jar, source, files);
      }
    } catch (IOException e) {
      throw Place.of(plugin)
          .error("cannot be read: " + Text.reason(e) + "; build or copy it again");
    }
    return files.isEmpty()
        ? Optional.empty()
        : Optional.of(new PolicySources(policy.id().replaceAll("\\W", "_"), files, Map.of()));
  }

  String header() {
    return name + ".h";
  }

  List<String> compiled() {
    return Stream.concat(files.keySet().stream(), verbatim.keySet().stream())
        .sorted()
        .filter(file -> file.endsWith(".c"))
        .toList();
  }

  /** The name of one of the policy's macros or constants, such as {@code EAFH_INCLUSION_NEVER}. */
  static String constant(String name, String first, String second) {
    return String.join("_", name, first, second).toUpperCase(Locale.ROOT);
  }

  /** The N of {@code #define NAME_SCALE_KEY N}, by which the C holds a setting in steps of 1/N. */
  Optional<Integer> scale(String key) {
    return Pattern.compile("(?m)^#define " + constant(name, "scale", key) + " +(10{0,9})\\b")
        .matcher(files.getOrDefault(header(), ""))
        .results()
        .findFirst()
        .map(definition -> Integer.valueOf(definition.group(1)));
  }

  private static void read(Path jar, Pattern source, Map<String, String> files) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        Matcher path = source.matcher(entry.getName());
        if (path.matches()) {
          files.put(path.group(1), new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
        }
      }
    }
  }
}
