package dev.afh.runtime.export;

import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.settings.LinkSettings;
import java.util.function.Function;

/** Gives tests more of the scripts of which an export has one. */
public final class Scripts {
  private Scripts() {}

  /** A test vector with a run for each seed from 1 to {@code seeds}. */
  public static String vector(
      Function<LinkContext, ChannelSelector> policy, LinkSettings link, int seeds) {
    VectorWriter vector = new VectorWriter();
    for (int seed = 1; seed <= seeds; seed++) {
      vector.startRun("seed " + seed);
      RecordedHost host = new RecordedHost(vector, link, policy, seed, PolicyCalls.UNWATCHED);
      new ScriptedController(host, seed, false).run();
    }
    return vector.take() + vector.lastLine();
  }
}
