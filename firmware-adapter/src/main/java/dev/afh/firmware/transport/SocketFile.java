package dev.afh.firmware.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermissions.asFileAttribute;
import static java.nio.file.attribute.PosixFilePermissions.fromString;

import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The file of a Unix socket that afh listens on. A locked file beside it tells another afh that it
 * is in use, since whoever connected to find that out would be taken for a host.
 */
final class SocketFile implements Closeable {
  /** Systems allow a little over 100 bytes, and the socket is made under a longer path. */
  private static final int MAX_PATH_BYTES = 90;

  private static final int TYPE_BITS = 0xF000;
  private static final int SOCKET_TYPE = 0xC000;
  private static final String IN_USE = "another afh listens there";

  /** A process loses its lock on a file when it closes any channel to it, so it opens only one. */
  private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Path lockFile;
  private final FileChannel lock;
  private boolean isBound;

  private SocketFile(Path path, Path lockFile, FileChannel lock) {
    this.path = path;
    this.lockFile = lockFile;
    this.lock = lock;
  }

  /** Binds {@code server} to a socket that only its owner and group may use. */
  static SocketFile bind(ServerSocketChannel server, Path path) throws IOException {
    Path folder = path.toAbsolutePath().getParent();
    if (!path.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      throw new IOException("this system has no Unix file permissions");
    } else if (path.toString().getBytes(UTF_8).length > MAX_PATH_BYTES) {
      throw new IOException("a socket's path may have at most " + MAX_PATH_BYTES + " bytes");
    } else if (folder == null || !Files.isDirectory(folder)) {
      throw new IOException("its folder does not exist");
    } else if (!Files.isWritable(folder)) {
      throw new IOException("its folder may not be written by this user");
    }
    SocketFile file = lock(path, folder.toRealPath().resolve("." + path.getFileName() + ".lock"));
    try {
      file.removeStale();
      file.create(server);
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private static SocketFile lock(Path path, Path lockFile) throws IOException {
    if (!LOCKED.add(lockFile)) {
      throw new IOException(IN_USE);
    }
    try {
      FileChannel lock =
          FileChannel.open(
              lockFile,
              Set.of(CREATE, WRITE, NOFOLLOW_LINKS),
              asFileAttribute(fromString("rw-------")));
      if (lock.tryLock() == null) {
        lock.close();
        throw new IOException(IN_USE);
      }
      return new SocketFile(path, lockFile, lock);
    } catch (IOException e) {
      LOCKED.remove(lockFile);
      throw e;
    }
  }

  private void removeStale() throws IOException {
    if (!Files.exists(path, NOFOLLOW_LINKS)) {
      return;
    } else if (!isSocket()) {
      throw new IOException("it exists, and is no socket");
    }
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(path));
      throw new IOException("another program listens there");
    } catch (ConnectException nobodyListens) {
      Files.delete(path);
    }
  }

  private boolean isSocket() throws IOException {
    return ((int) Files.getAttribute(path, "unix:mode", NOFOLLOW_LINKS) & TYPE_BITS) == SOCKET_TYPE;
  }

  /** A new socket has what the umask leaves, so it is made in a folder that nobody else enters. */
  private void create(ServerSocketChannel server) throws IOException {
    Path hidden =
        Files.createDirectory(
            path.resolveSibling(
                "." + Integer.toString(ThreadLocalRandom.current().nextInt(1 << 30), 36)),
            asFileAttribute(fromString("rwx------")));
    Path socket = hidden.resolve("s");
    try {
      server.bind(UnixDomainSocketAddress.of(socket));
      Files.setPosixFilePermissions(socket, fromString("rw-rw----"));
      Files.move(socket, path);
      isBound = true;
    } finally {
      Files.deleteIfExists(socket);
      Files.delete(hidden);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (!lock.isOpen()) {
      return;
    }
    try (lock) {
      Files.deleteIfExists(lockFile);
      if (isBound && isSocket()) {
        Files.delete(path);
      }
    } finally {
      LOCKED.remove(lockFile);
    }
  }
}
