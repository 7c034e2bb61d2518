package dev.afh.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginLoader;
import dev.afh.runtime.plugin.Watchdog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.assertj.core.api.Assertions;

/** Builds plugins as a stranger would: with javac, against the API jar alone. */
final class PluginJars {
  private PluginJars() {}

  /**
   * The source of the policy class {@code Mine}, with an id, a selector's body and more members.
   * Its {@code hang()} never returns, and {@link Afh} hurries the watchdog for it.
   */
  static String policy(String id, String onEvent, String members) {
    return """
        import dev.afh.api.*;
        public class Mine implements AfhPolicy<Mine.Settings> {
          record Settings(int keepChannels) {
            Settings { Require.between("keep_channels", keepChannels, 1, 37); }
          }
          public String id() { return "%s"; }
          public String description() { return "a test"; }
          public Settings defaults() { return new Settings(20); }
          public ChannelSelector start(Settings settings, LinkContext link) {
            return event -> { %s };
          }
          %s
          static void hang() { while (true) { java.util.concurrent.locks.LockSupport.park(); Thread.interrupted(); } }
        }
        """
        .formatted(id, onEvent, members);
  }

  /** Compiles sources, each with one public class, and returns the class files by name. */
  static Map<String, byte[]> compile(Path scratch, String... sources) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "sources");
    List<String> arguments =
        new ArrayList<>(
            List.of("-proc:none", "-classpath", apiJar().toString(), "-d", folder.toString()));
    for (String source : sources) {
      String name =
          Pattern.compile("public class (\\w+)")
              .matcher(source)
              .results()
              .findFirst()
              .orElseThrow()
              .group(1);
      arguments.add(Files.writeString(folder.resolve(name + ".java"), source).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    Map<String, byte[]> classes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        classes.put(folder.relativize(file).toString(), Files.readAllBytes(file));
      }
    }
    return classes;
  }

  /** Writes a jar of the entries, with a service file if {@code Mine} is among them. */
  static Path jar(Path file, Map<String, byte[]> entries) throws IOException {
    Files.createDirectories(file.getParent());
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        jar.putNextEntry(new JarEntry(entry.getKey()));
        jar.write(entry.getValue());
      }
      if (entries.containsKey("Mine.class")) {
        jar.putNextEntry(new JarEntry("META-INF/services/dev.afh.api.AfhPolicy"));
        jar.write("Mine\n".getBytes(UTF_8));
      }
    }
    return file;
  }

  /** The first policy of a jar or a .wasm file. */
  static InstalledPolicy<?> load(Path plugin) {
    return new PluginLoader(plugin.resolveSibling("none"), Assertions::fail, Watchdog.REAL_TIME)
        .policiesOf(plugin)
        .get(0);
  }

  static Path apiJar() throws IOException {
    try (Stream<Path> jars = Files.list(Afh.INSTALLATION.resolve("lib"))) {
      return jars.filter(jar -> jar.getFileName().toString().startsWith("afh-api"))
          .findFirst()
          .orElseThrow();
    }
  }
}
