package dev.afh.firmware.proxy;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.transport.Port;
import java.time.Duration;
import java.util.Optional;

/**
 * Which controller the proxy uses, and how.
 *
 * @param allowedChannels the map that connections start on
 * @param minChannels the floor, which also holds within the host's own classification
 * @param surveyInterval empty for no energy surveys
 * @param rememberFor how long the map outlives a hang-up
 */
public record ProxySettings(
    Port port,
    ChannelMap allowedChannels,
    int minChannels,
    Optional<Duration> surveyInterval,
    Duration rememberFor) {}
