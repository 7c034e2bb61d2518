package dev.afh.runtime.live;

import dev.afh.firmware.BoardException;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.host.HostSettings;
import dev.afh.firmware.proxy.Proxy;
import dev.afh.firmware.proxy.ProxySettings;
import dev.afh.firmware.transport.SocketListener;
import java.net.SocketAddress;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A live run on the links that somebody else's host makes.
 *
 * @param settings with no peers
 * @param listen where that host connects
 */
public record ProxyRun(LiveSettings settings, SocketAddress listen) {
  /**
   * Runs until the duration is over or {@code isStopped}.
   *
   * @param onListening gets the address once a host can connect to it
   * @throws BoardException if the address cannot be listened on
   */
  public LiveOutcome run(
      WallClock clock,
      LiveRun.Observer observer,
      Consumer<SocketAddress> onListening,
      BooleanSupplier isStopped) {
    HostSettings host = settings.host();
    ProxySettings proxy =
        new ProxySettings(
            host.port(),
            host.allowedChannels(),
            settings.link().minChannels(),
            host.surveyInterval(),
            host.rememberFor());
    try (SocketListener hosts = new SocketListener(listen)) {
      if (host.port().name().replace("localhost", "127.0.0.1").equals(hosts.portName())) {
        throw BoardException.permanent(
            "the proxy would be its own controller at "
                + hosts.portName()
                + "; give --port the controller's address, and --listen another for the host");
      }
      return new LiveRun(
              settings,
              clock,
              observer,
              context ->
                  new Proxy(proxy, hosts, () -> onListening.accept(hosts.address()), context))
          .run(isStopped);
    }
  }
}
