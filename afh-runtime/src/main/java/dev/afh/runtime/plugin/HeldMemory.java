package dev.afh.runtime.plugin;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What some classes and objects keep reachable. The figure errs low: an object counts once, at the
 * least size that Java could give it, and of the JDK's own only the containers are looked into.
 */
final class HeldMemory {
  private static final int HEADER_BYTES = 12;
  private static final int NODE_BYTES = 24;

  private final List<Holder> holders = new ArrayList<>();
  private final Map<Class<?>, List<Field>> fieldsByClass = new HashMap<>();
  private final Deque<Iterator<?>> pending = new ArrayDeque<>();

  /**
   * A bit for each identity hash, outside the heap, which is full. Of two objects that share a bit,
   * the second is missed with all that only it refers to.
   */
  private final ByteBuffer seen =
      ByteBuffer.allocateDirect((int) Math.min(1 << 28, Heap.MAX_BYTES / 64));

  /** A field, of an object or else static, with the bytes that were first reached through it. */
  private record Holder(Field field, @Nullable Object owner, long bytes) {}

  HeldMemory(List<Class<?>> classes, List<Object> objects) {
    for (Class<?> type : classes) {
      fields(type, true).forEach(field -> add(field, null));
    }
    for (Object object : objects) {
      instanceFields(object).forEach(field -> add(field, object));
    }
  }

  long bytes() {
    return holders.stream().mapToLong(Holder::bytes).sum();
  }

  /** Such as "Mine.history". */
  String largestHolder() {
    Field field = Collections.max(holders, Comparator.comparingLong(Holder::bytes)).field();
    Class<?> type = field.getDeclaringClass();
    return type.isHidden() || field.isSynthetic()
        ? "a variable of a selector"
        : type.getName() + "." + field.getName();
  }

  /** Empties the fields that hold much. Of other objects, it changes only those of this loader. */
  void release(ClassLoader loader) {
    for (Holder holder : holders) {
      if (holder.bytes > Heap.MAX_BYTES / 100) {
        release(holder.field, holder.owner, loader);
      }
    }
  }

  private void release(Field field, @Nullable Object owner, ClassLoader loader) {
    Object value = read(field, owner);
    try {
      if (field.getDeclaringClass().getClassLoader() == loader && !field.getType().isPrimitive()) {
        field.set(owner, null);
      }
    } catch (IllegalAccessException isFinal) {
      empty(value, loader);
    }
  }

  private void empty(@Nullable Object value, ClassLoader loader) {
    try {
      if (value instanceof ArrayList<?> list) {
        list.clear();
        list.trimToSize();
      } else if (value instanceof Collection<?> items) {
        items.clear();
      } else if (value instanceof Map<?, ?> map) {
        map.clear();
      } else if (value instanceof Object[] array) {
        Arrays.fill(array, null);
      } else if (value instanceof StringBuilder text) {
        text.setLength(0);
        text.trimToSize();
      } else if (value instanceof AtomicReference<?> reference) {
        reference.set(null);
      } else if (value != null) {
        instanceFields(value).forEach(field -> release(field, value, loader));
      }
    } catch (UnsupportedOperationException isImmutable) {
      (value instanceof Map<?, ?> map ? map.values() : (Collection<?>) requireNonNull(value))
          .forEach(item -> empty(item, loader));
    }
  }

  private void add(Field field, @Nullable Object owner) {
    long bytes = 0;
    pending.push(Collections.singleton(read(field, owner)).iterator());
    // The limit ends a collection that makes up its items without end.
    for (long steps = 0; !pending.isEmpty() && steps < Heap.MAX_BYTES / 4; steps++) {
      try {
        Iterator<?> items = pending.pop();
        Object item = items.hasNext() ? items.next() : null;
        if (items.hasNext()) {
          pending.push(items);
        }
        if (item != null && isNew(item)) {
          bytes += (visit(item) + 7) / 8 * 8;
        }
      } catch (RuntimeException changedMeanwhile) {
        // The rest of that collection is left out.
      }
    }
    pending.clear();
    holders.add(new Holder(field, owner, bytes));
  }

  /** Returns the object's own bytes, and notes what it refers to. */
  private long visit(Object object) {
    long bytes = HEADER_BYTES;
    if (object.getClass().isArray()) {
      bytes += 4 + Array.getLength(object) * bytesOf(object.getClass().getComponentType());
      if (object instanceof Object[] array) {
        pending.push(Iterators.forArray(array));
      }
    } else if (object instanceof Collection<?> items) {
      boolean hasNodes =
          items instanceof Set
              || items instanceof LinkedList
              || items instanceof ConcurrentLinkedQueue;
      bytes += (long) items.size() * (hasNodes ? NODE_BYTES : 4);
      pending.push(items.iterator());
    } else if (object instanceof Map<?, ?> map) {
      bytes += (long) map.size() * NODE_BYTES;
      pending.push(Iterators.concat(map.keySet().iterator(), map.values().iterator()));
    } else if (object instanceof CharSequence text) {
      bytes += NODE_BYTES + (long) text.length();
    } else if (object instanceof Buffer buffer && buffer.hasArray()) {
      pending.push(Iterators.singletonIterator(buffer.array()));
    } else if (object instanceof Optional<?> optional) {
      pending.push(Iterators.singletonIterator(optional.orElse(null)));
    } else if (object instanceof AtomicReference<?> reference) {
      pending.push(Iterators.singletonIterator(reference.get()));
    }
    List<@Nullable Object> values = new ArrayList<>();
    for (Field field : instanceFields(object)) {
      bytes += bytesOf(field.getType());
      if (!field.getType().isPrimitive()) {
        values.add(read(field, object));
      }
    }
    pending.push(values.iterator());
    return bytes;
  }

  private boolean isNew(Object object) {
    int hash = System.identityHashCode(object);
    int index = (hash >>> 3) % seen.capacity();
    byte before = seen.get(index);
    seen.put(index, (byte) (before | 1 << (hash & 7)));
    return before != seen.get(index);
  }

  private static long bytesOf(Class<?> type) {
    return switch (type.getName()) {
      case "long", "double" -> 8;
      case "short", "char" -> 2;
      case "byte", "boolean" -> 1;
      default -> 4;
    };
  }

  private List<Field> instanceFields(Object object) {
    return fieldsByClass.computeIfAbsent(object.getClass(), type -> fields(type, false));
  }

  /** With those that an object inherits. The JDK's modules keep theirs closed. */
  private static List<Field> fields(Class<?> type, boolean isStatic) {
    List<Field> fields = new ArrayList<>();
    try {
      for (Class<?> each = type; each != null; each = isStatic ? null : each.getSuperclass()) {
        for (Field field : each.getDeclaredFields()) {
          if (Modifier.isStatic(field.getModifiers()) == isStatic && field.trySetAccessible()) {
            fields.add(field);
          }
        }
      }
    } catch (LinkageError missingClass) {
      // A library may have a field whose type is in a jar that the plugin does not need.
    }
    return fields;
  }

  private static @Nullable Object read(Field field, @Nullable Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException | LinkageError failedToInitialize) {
      return null;
    }
  }
}
