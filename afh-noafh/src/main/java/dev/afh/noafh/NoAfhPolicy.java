package dev.afh.noafh;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.LinkContext;

/** Keeps every allowed channel, as a stack without channel assessment does. */
public final class NoAfhPolicy implements AfhPolicy<NoAfhPolicy.Settings> {
  /** There is nothing to set. */
  public record Settings() {}

  /** For {@link java.util.ServiceLoader}. */
  public NoAfhPolicy() {}

  @Override
  public String id() {
    return "noafh";
  }

  @Override
  public String description() {
    return "No AFH: keeps every allowed channel";
  }

  @Override
  public Settings defaults() {
    return new Settings();
  }

  @Override
  public ChannelSelector start(Settings settings, LinkContext link) {
    return event -> link.allowedChannels();
  }
}
