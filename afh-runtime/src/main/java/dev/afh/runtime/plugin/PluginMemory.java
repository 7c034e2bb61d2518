package dev.afh.runtime.plugin;

import com.google.common.collect.Lists;
import com.google.common.collect.MapMaker;
import dev.afh.api.AfhPolicy;
import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One plugin's part of the {@link Heap}: the static fields of its classes, its policies and its
 * selectors. Once it is blamed for a full heap, all work on it fails.
 */
final class PluginMemory {
  private static final long MEGABYTE = 1 << 20;

  private final String name;
  private final Collection<Class<?>> classes;
  private final Set<Object> objects =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  /** Null for a library user's own policy, whose data is not for afh to empty. */
  private final @Nullable ClassLoader loader;

  private volatile @Nullable String failure;

  PluginMemory(String name, Collection<Class<?>> classes, @Nullable ClassLoader loader) {
    this.name = name;
    this.classes = classes;
    this.loader = loader;
  }

  /** That of the plugin which a policy came from. */
  static PluginMemory of(AfhPolicy<?> policy) {
    Class<?> type = policy.getClass();
    PluginMemory memory =
        type.getClassLoader() instanceof PluginClassLoader plugin
            ? plugin.memory()
            : new PluginMemory(
                type.getName(), Lists.<Class<?>>asList(type, type.getDeclaredClasses()), null);
    // Of the runtime's own, the oracle refers to the source, and WebAssembly's memory has a cap.
    if (!type.getName().startsWith("dev.afh.runtime.")) {
      Heap.add(memory);
    }
    memory.add(policy);
    return memory;
  }

  /** Counts what an object holds, for as long as it is in use. */
  <T> T add(T object) {
    objects.add(object);
    return object;
  }

  /**
   * Runs work that calls into the plugin.
   *
   * @throws OutOfMemoryError if the heap ran out, and the plugin is not shown to be the cause
   */
  <T> T guard(Supplier<T> work) {
    try {
      Heap.startWork();
      T result = work.get();
      check();
      return result;
    } catch (OutOfMemoryError e) {
      Heap.joinSearch(true);
      check();
      throw e;
    } catch (PolicyFailure e) {
      if (e.getCause() instanceof OutOfMemoryError cause) {
        Heap.joinSearch(true);
        check();
        // With room left, the policy's call had asked for too much. With none, any call could fail.
        if (!Heap.hasRoom()) {
          throw cause;
        }
      }
      check();
      throw e;
    } finally {
      Heap.endWork(Thread.currentThread());
    }
  }

  /** Pauses for a search that is due, and throws if this plugin has been blamed. */
  void check() {
    Heap.joinSearchIfDue();
    String reason = failure;
    if (reason != null) {
      throw new PolicyFailure(reason);
    }
  }

  /** A plugin that has been blamed already counts as holding nothing. */
  HeldMemory measure() {
    return failure == null
        ? new HeldMemory(List.copyOf(classes), List.copyOf(objects))
        : new HeldMemory(List.of(), List.of());
  }

  /** The plugin's classes outlive its runs, so what they hold has to be let go of. */
  void blame(HeldMemory held) {
    if (loader != null) {
      held.release(loader);
    }
    failure =
        Text.format(
            "%s filled the memory: it held about %,d of %,d MB, most in %s; make it keep less, or allow more, as with AFH_JAVA_OPTS=-Xmx8g",
            name, held.bytes() / MEGABYTE, Heap.MAX_BYTES / MEGABYTE, held.largestHolder());
  }
}
