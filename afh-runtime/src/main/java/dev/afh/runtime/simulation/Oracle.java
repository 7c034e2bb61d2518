package dev.afh.runtime.simulation;

import static java.util.Objects.requireNonNull;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Description;
import dev.afh.api.LinkContext;
import dev.afh.api.Require;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The reference row: it knows the present loss of every channel, and waits for its updates like any
 * policy. It is no plugin, because no plugin may see the environment.
 */
public final class Oracle implements AfhPolicy<Oracle.Settings> {
  public static final String ID = "oracle";

  /** The settings of the oracle. */
  public record Settings(
      @Description("how much more than the best channel one may lose") double tolerance) {
    public Settings {
      Require.between("tolerance", tolerance, 0, 1);
    }
  }

  @Override
  public String id() {
    return ID;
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
    return new Selector(settings.tolerance(), link);
  }

  /** Wants every channel within the tolerance of the best, widened until the floor is met. */
  public static final class Selector implements ChannelSelector {
    private static final double ROUNDING = 1e-12;

    private final double tolerance;
    private final LinkContext link;
    private final int[] allowed;
    private @Nullable Air air;
    private ChannelMap wanted;
    private long steadyUntilMicros;

    private Selector(double tolerance, LinkContext link) {
      this.tolerance = tolerance;
      this.link = link;
      wanted = link.allowedChannels();
      allowed = wanted.channels();
    }

    /** Shows it the air of its run. */
    public void see(Air truth) {
      air = truth;
    }

    @Override
    public ChannelMap onEvent(ConnectionEvent event) {
      if (event.timeMicros() >= steadyUntilMicros) {
        Air truth = requireNonNull(air, "the oracle needs a simulated link");
        double[] losses = new double[allowed.length];
        Arrays.setAll(losses, i -> truth.at(allowed[i], event.timeMicros()).loss());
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
