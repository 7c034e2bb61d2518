package dev.afh.runtime.export;

import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.settings.LinkSettings;
import java.util.function.Consumer;
import java.util.function.Function;

/** Gives tests more of the scripts of which an export has one. */
public final class Scripts {
  private Scripts() {}

  /** A test vector with a run of one link for each seed from 1 to {@code seeds}. */
  public static String vector(
      Function<LinkContext, ChannelSelector> policy, LinkSettings link, int seeds) {
    return vector(policy, link, seeds, 1, ScriptedController::runOneLink);
  }

  /** The same with several links, which have so many events together in each run. */
  public static String vector(
      Function<LinkContext, ChannelSelector> policy,
      LinkSettings link,
      int seeds,
      int links,
      int events) {
    return vector(policy, link, seeds, links, controller -> controller.runLinks(links, events));
  }

  private static String vector(
      Function<LinkContext, ChannelSelector> policy,
      LinkSettings link,
      int seeds,
      int links,
      Consumer<ScriptedController> script) {
    VectorWriter vector = new VectorWriter();
    for (int seed = 1; seed <= seeds; seed++) {
      vector.startRun("seed " + seed, links);
      RecordedHost host = new RecordedHost(vector, link, policy, seed, PolicyCalls.UNWATCHED);
      script.accept(new ScriptedController(host, seed, false));
    }
    return vector.take() + vector.lastLine();
  }
}
