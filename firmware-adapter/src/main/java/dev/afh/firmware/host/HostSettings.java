package dev.afh.firmware.host;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.transport.Port;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the central connects to, and how.
 *
 * @param allowedChannels the map that connections start on
 * @param surveyInterval empty for no energy surveys
 * @param rememberFor how long the map outlives a hang-up
 */
public record HostSettings(
    Port port,
    List<PeerAddress> peers,
    Duration interval,
    Duration supervisionTimeout,
    Duration connectTimeout,
    ChannelMap allowedChannels,
    Optional<Duration> surveyInterval,
    Duration rememberFor) {

  /**
   * A peripheral to connect to.
   *
   * @param type empty to learn it by scanning
   */
  public record PeerAddress(Address address, Optional<Address.Type> type) {
    private static final Pattern TYPED = Pattern.compile("(.*?)\\s*[/ ]\\(?(public|random)\\)?");

    /** Reads an address, which {@code /public} or {@code /random} may follow. */
    public static PeerAddress parse(String text) {
      Matcher typed = TYPED.matcher(text);
      return typed.matches()
          ? new PeerAddress(
              Address.parse(typed.group(1)),
              Optional.of(Address.Type.valueOf(typed.group(2).toUpperCase(Locale.ROOT))))
          : new PeerAddress(Address.parse(text), Optional.empty());
    }
  }
}
