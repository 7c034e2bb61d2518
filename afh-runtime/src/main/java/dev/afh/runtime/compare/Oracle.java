package dev.afh.runtime.compare;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Description;
import dev.afh.api.LinkContext;
import dev.afh.api.Require;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.result.PolicyInfo;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/**
 * The reference row: it knows the present loss of every channel, and waits for its updates like any
 * policy. It is no plugin, because no plugin may see the environment.
 */
public final class Oracle implements AfhPolicy<Oracle.Settings> {
  private Oracle() {}

  /** The oracle, as one of the policies to choose from. */
  public static InstalledPolicy<Settings> installed() {
    return new InstalledPolicy<>(
        new Oracle(),
        Oracle::start,
        new PluginOrigin(Path.of("afh-runtime"), "", true),
        Watchdog.REAL_TIME);
  }

  /** The settings of the oracle. */
  public record Settings(
      @Description("how much more than the best channel one may lose") double tolerance) {
    public Settings {
      Require.between("tolerance", tolerance, 0, 1);
    }
  }

  @Override
  public String id() {
    return PolicyInfo.ORACLE_ID;
  }

  @Override
  public String description() {
    return "A reference that knows the true loss rates, so it cannot run on a board";
  }

  @Override
  public Settings defaults() {
    return new Settings(0.02);
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return start(settings, link, Optional.empty());
  }

  private static ChannelSelector start(
      Settings settings, LinkContext link, Optional<TrueLoss> truth) {
    return new Selector(
        settings.tolerance(),
        link,
        truth.orElseThrow(() -> new IllegalStateException("the oracle needs a simulated link")));
  }

  /** Wants every channel within the tolerance of the best, widened until the floor is met. */
  private static final class Selector implements ChannelSelector {
    private static final double ROUNDING = 1e-12;

    private final double tolerance;
    private final LinkContext link;
    private final int[] allowed;
    private final TrueLoss truth;
    private ChannelMap wanted;
    private long steadyUntilMicros;

    Selector(double tolerance, LinkContext link, TrueLoss truth) {
      this.truth = truth;
      this.tolerance = tolerance;
      this.link = link;
      wanted = link.allowedChannels();
      allowed = wanted.channels();
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      if (event.timeMicros() >= steadyUntilMicros) {

        double[] losses = new double[allowed.length];
        Arrays.setAll(losses, i -> truth.loss(allowed[i], event.timeMicros()));
        double[] sorted = losses.clone();
        Arrays.sort(sorted);
        double limit = Math.max(sorted[0] + tolerance, sorted[link.minChannels() - 1]) + ROUNDING;
        wanted = ChannelMap.NONE;
        for (int i = 0; i < allowed.length; i++) {
          wanted = losses[i] <= limit ? wanted.with(allowed[i]) : wanted;
        }
        steadyUntilMicros = truth.steadyUntilMicros(event.timeMicros());
      }
      return wanted;
    }
  }
}
