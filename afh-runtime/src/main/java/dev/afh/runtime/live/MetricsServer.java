package dev.afh.runtime.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.transport.SocketTransport;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Serves {@code /metrics}. A scraper is waited for only by the thread of its own request. */
final class MetricsServer implements AutoCloseable {
  /**
   * One more hangs up on the oldest, so those that are stuck neither pile up nor keep others out.
   */
  private static final int MAX_REQUESTS = 8;

  private static final String PATH = "/metrics";

  private final HttpServer server;
  private final Deque<Thread> requests = new ArrayDeque<>();

  /**
   * Starts listening.
   *
   * @throws BoardException with the remedy
   */
  MetricsServer(InetSocketAddress address, Supplier<String> text, LiveRun.Observer observer) {
    InetSocketAddress resolved;
    try {
      resolved = SocketTransport.resolve(address);
      server = HttpServer.create(resolved, 0);
    } catch (IOException e) {
      throw BoardException.permanent(
          "cannot serve metrics on "
              + HostAndPort.fromParts(address.getHostString(), address.getPort())
              + " ("
              + SocketTransport.reason(e)
              + "); choose another address with --metrics, or port 0 for any that is free");
    }
    server.createContext("/", exchange -> answer(exchange, text));
    server.setExecutor(this::startRequest);
    server.start();
    if (!resolved.getAddress().isLoopbackAddress()) {
      observer.warn(
          "afh serves metrics beyond this machine, with no password or encryption: whoever reaches the port sees the peers' addresses, and when they come and go; serve them on 127.0.0.1, or behind a firewall");
    }
    observer.note(
        "metrics are at http://"
            + HostAndPort.fromParts(address.getHostString(), server.getAddress().getPort())
            + PATH);
  }

  @Override
  public void close() {
    synchronized (requests) {
      requests.forEach(Thread::interrupt);
    }
    server.stop(0);
  }

  /** An interrupt closes the connection that its thread waits for. */
  private void startRequest(Runnable request) {
    Thread thread = new Thread(request, "metrics request");
    thread.setDaemon(true);
    synchronized (requests) {
      requests.removeIf(earlier -> !earlier.isAlive());
      if (requests.size() == MAX_REQUESTS) {
        requests.remove().interrupt();
      }
      requests.add(thread);
      thread.start();
    }
  }

  private static void answer(HttpExchange exchange, Supplier<String> text) throws IOException {
    try (exchange) {
      if (!PATH.equals(exchange.getRequestURI().getPath())) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
      } else if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, -1);
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_BAD_METHOD, -1);
      } else {
        byte[] body = text.get().getBytes(UTF_8);
        exchange
            .getResponseHeaders()
            .set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }
}
