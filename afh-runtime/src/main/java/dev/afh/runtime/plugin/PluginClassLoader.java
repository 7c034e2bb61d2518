package dev.afh.runtime.plugin;

import dev.afh.api.AfhPolicy;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/**
 * Shows a plugin the JDK, its own jars and the API, and nothing else of the runtime. The API always
 * comes from the runtime, even where a plugin bundles a copy.
 */
final class PluginClassLoader extends URLClassLoader {
  private static final String API_PACKAGE = AfhPolicy.class.getPackageName();

  static {
    registerAsParallelCapable();
  }

  private final Queue<Class<?>> classes = new ConcurrentLinkedQueue<>();
  private final PluginMemory memory;

  PluginClassLoader(String name, URL[] jars) {
    super("plugin " + name, jars, ClassLoader.getPlatformClassLoader());
    memory = new PluginMemory(getName(), classes, this);
    Heap.add(memory);
  }

  PluginMemory memory() {
    return memory;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    Class<?> found = super.findClass(name);
    classes.add(found);
    return found;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    boolean isApi = name.startsWith(API_PACKAGE) && name.lastIndexOf('.') == API_PACKAGE.length();
    return isApi
        ? AfhPolicy.class.getClassLoader().loadClass(name)
        : super.loadClass(name, resolve);
  }

  /**
   * Runs plugin code with its loader as the context loader, where libraries look for services. An
   * interrupt flag that it leaves set is cleared, as that would break the thread's next work.
   */
  static <T> T inContextOf(ClassLoader loader, Supplier<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    boolean wasInterrupted = thread.isInterrupted();
    thread.setContextClassLoader(loader);
    try {
      return work.get();
    } finally {
      thread.setContextClassLoader(before);
      if (!wasInterrupted) {
        Thread.interrupted();
      }
    }
  }
}
