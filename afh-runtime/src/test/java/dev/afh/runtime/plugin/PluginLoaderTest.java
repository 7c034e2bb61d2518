package dev.afh.runtime.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.Resources;
import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.io.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loads jars that are made of this test's own classes. */
class PluginLoaderTest {
  private final List<String> warnings = new ArrayList<>();

  @TempDir Path folder;

  public static class Good implements AfhPolicy<Good.Settings> {
    public record Settings(int size) {}

    @Override
    public String id() {
      return "good";
    }

    @Override
    public String description() {
      return "a test";
    }

    @Override
    public Settings defaults() {
      return new Settings(1);
    }

    @Override
    public ChannelSelector start(Settings settings, LinkContext link) {
      return event -> link.allowedChannels();
    }
  }

  public static class BadId extends Good {
    @Override
    public String id() {
      return "two words";
    }
  }

  public static class Stuck extends Good {
    @Override
    public String id() {
      while (!Thread.interrupted()) {
        LockSupport.park();
      }
      return "stuck";
    }
  }

  private Path jar(String name, String... providers) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      for (Class<?> type :
          List.of(
              PluginLoaderTest.class, Good.class, Good.Settings.class, BadId.class, Stuck.class)) {
        String entry = type.getName().replace('.', '/') + ".class";
        jar.putNextEntry(new JarEntry(entry));
        Resources.copy(Resources.getResource(entry), jar);
      }
      jar.putNextEntry(new JarEntry("META-INF/services/" + AfhPolicy.class.getName()));
      jar.write(String.join("\n", providers).getBytes(UTF_8));
    }
    return file;
  }

  private Map<String, InstalledPolicy<?>> load(Watchdog watchdog, Path... folders) {
    return new PluginLoader(folder.resolve("bundled"), warnings::add, watchdog)
        .load(List.of(), List.of(folders));
  }

  @Test
  void ofTwoPoliciesWithOneIdTheBundledOneIsKept() throws IOException {
    Path bundled = jar("bundled/a.jar", Good.class.getName());
    Path own = jar("own/b.jar", Good.class.getName());
    assertThat(load(Watchdog.REAL_TIME, own, own.getParent()).values())
        .singleElement()
        .satisfies(
            policy -> {
              assertThat(policy.origin().path()).isEqualTo(bundled);
              assertThat(policy.origin().isBundled()).isTrue();
              assertThat(policy.policy())
                  .as("it has a loader of its own")
                  .isNotInstanceOf(Good.class);
            });
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith(own + ": policy 'good' is skipped, as " + bundled);
  }

  @Test
  void aBrokenProviderCostsOnlyItself() throws IOException {
    Path jar = jar("a.jar", BadId.class.getName(), "org.example.Absent", Good.class.getName());
    assertThat(load(Watchdog.REAL_TIME, jar)).containsOnlyKeys("good");
    assertThat(warnings)
        .satisfiesExactly(
            id -> assertThat(id).contains("'two words' cannot be typed in a flag"),
            absent ->
                assertThat(absent).contains("org.example.Absent", "must name a public class"));
  }

  @Test
  void anEmptyServiceFileGetsItsRemedyAndAHiddenJarIsIgnored() throws IOException {
    jar("a.jar");
    jar(".partial.jar", Good.class.getName());
    assertThat(load(Watchdog.REAL_TIME, folder)).isEmpty();
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("is empty; put the policy's class name");
  }

  @Test
  void aPluginThatHangsAsItLoadsIsSkipped() throws IOException {
    jar("a.jar", Stuck.class.getName());
    jar("b.jar", Good.class.getName());
    Watchdog watchdog =
        new Watchdog(
            thread ->
                thread.getState() == Thread.State.WAITING
                    ? Watchdog.PATIENCE
                    : Watchdog.CHECK_INTERVAL);
    assertThat(load(watchdog, folder)).containsOnlyKeys("good");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("a.jar: plugin skipped: while loading, it hung for 5 s (PluginLoaderTest.java");
  }

  @Test
  void aPathThatIsNoPluginIsBadInput() {
    assertThatThrownBy(() -> load(Watchdog.REAL_TIME, folder.resolve("absent")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is no folder, jar or .wasm file");
  }
}
