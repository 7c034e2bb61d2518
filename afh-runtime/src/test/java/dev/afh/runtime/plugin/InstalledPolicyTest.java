package dev.afh.runtime.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.api.Require;
import dev.afh.io.InputException;
import dev.afh.runtime.Fixtures;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstalledPolicyTest {
  private static final int ENDLESS_WINDOW = 99;

  private final InstalledPolicy<Settings> policy =
      new InstalledPolicy<>(
          new Mine(), new PluginOrigin(Path.of("mine.jar"), "", false), Watchdog.REAL_TIME);

  public record Settings(int window, boolean usesSignal) {
    public Settings {
      Require.between("window", window, 1, 100);
      while (window == ENDLESS_WINDOW && !Thread.currentThread().isInterrupted()) {
        LockSupport.park();
      }
    }
  }

  private static final class Mine implements AfhPolicy<Settings> {
    @Override
    public String id() {
      return "mine";
    }

    @Override
    public String description() {
      return "a test";
    }

    @Override
    public Settings defaults() {
      return new Settings(10, false);
    }

    @Override
    public Map<String, Settings> presets() {
      return Map.of("signal", new Settings(50, true));
    }

    @Override
    public Set<Measurement> requiredMeasurements(Settings settings) {
      if (settings.window() == 13) {
        throw new IllegalStateException("unlucky");
      }
      return settings.usesSignal() ? Set.of(Measurement.RSSI) : Set.of();
    }

    @Override
    public ChannelSelector start(Settings settings, LinkContext link) {
      return event -> link.allowedChannels();
    }
  }

  @Test
  void keysOverrideThePresetWhateverTheirOrder() {
    ConfiguredPolicy configured = policy.configure(Fixtures.yaml("{window: 7, preset: signal}"));
    assertThat(configured.effective()).isEqualTo(Map.of("window", 7, "uses_signal", true));
    assertThat(configured.spelling()).isEqualTo("mine:preset=signal,window=7");
  }

  @Test
  void whatItNeedsFollowsItsSettings() {
    assertThat(policy.requiredMeasurements()).isEmpty();
    assertThat(policy.configure(Fixtures.yaml("uses_signal: true")).requiredMeasurements())
        .containsExactly(Measurement.RSSI);
  }

  @Test
  @Timeout(30)
  void aConstructorThatHangsOnTheUsersSettingsIsNamed() {
    Watchdog impatient = new Watchdog(thread -> Watchdog.PATIENCE);
    InstalledPolicy<Settings> watched =
        new InstalledPolicy<>(new Mine(), policy.origin(), impatient);

    assertThatThrownBy(() -> watched.configure(Fixtures.yaml("window: " + ENDLESS_WINDOW)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("mine failed to check these settings: it hung for 5 s");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          windw: 3      | did you mean 'window'?
          preset: signl | did you mean 'signal'?
          window: 0     | window must be from 1 to 100, not 0
          window: 13    | mine failed on these settings: requiredMeasurements() threw IllegalStateException: unlucky
          """)
  void badSettingsAreBadInput(String yaml, String message) {
    assertThatThrownBy(() -> policy.configure(Fixtures.yaml(yaml)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test.yaml", message);
  }
}
