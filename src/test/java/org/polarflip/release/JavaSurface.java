package org.polarflip.release;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.polarflip.Internal;

/** What a Java program can do with a type. Inherited members count, so one may move upward. */
final class JavaSurface {
  static final String GENERATED = "org.polarflip.proto.";

  private final Class<?> type;
  private final List<Class<?>> lineage = new ArrayList<>();
  private final Set<String> facts;

  private JavaSurface(Class<?> type, Set<String> facts) {
    this.type = type;
    this.facts = facts;
  }

  /** The facts of those types that are public, and of the types nested in them. */
  static Set<String> of(List<Class<?>> types) {
    Set<String> facts = new TreeSet<>();
    for (Class<?> type : types) {
      if (isOffered(type)) {
        new JavaSurface(type, facts).describe();
        facts.addAll(of(List.of(type.getDeclaredClasses())));
      }
    }
    return facts;
  }

  private static boolean isOffered(Class<?> type) {
    return isVisible(type.getModifiers())
        && !isInternal(type)
        && !isInternal(type.getPackage())
        && (type.getDeclaringClass() == null || isOffered(type.getDeclaringClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static boolean isInternal(AnnotatedElement element) {
    return element.isAnnotationPresent(Internal.class);
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("org.polarflip.");
  }

  private void add(String fact) {
    facts.add((type.getName() + " " + fact).strip());
  }

  private void addIf(boolean holds, String fact) {
    if (holds) {
      add(fact);
    }
  }

  private void describe() {
    add("");
    add("is " + kind() + variables(type.getTypeParameters()));
    addIf(Modifier.isPublic(type.getModifiers()), "is public");
    addIf(type.isRecord(), "is record");
    addSupertypes(type);
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isOffered(constructor)) {
        boolean concrete = !Modifier.isAbstract(type.getModifiers());
        addIf(concrete && Modifier.isPublic(constructor.getModifiers()), call("new", constructor));
        addIf(isExtensible(), call("super", constructor));
      }
    }
    for (Class<?> owner : lineage.stream().filter(JavaSurface::isOurs).toList()) {
      Stream.of(owner.getDeclaredMethods()).filter(this::isOffered).forEach(this::addMethod);
      Stream.of(owner.getDeclaredFields()).filter(this::isOffered).forEach(this::addField);
    }
    if (isExtensible()) {
      Set<String> demands = abstractMethods();
      add("subclass");
      demands.forEach(method -> add("subclass" + Facts.REQUIRES + method));
      addIf(type.isInterface() && demands.size() == 1, "can be a lambda");
    }
  }

  private String kind() {
    if (type.isInterface()) {
      return type.isAnnotation() ? "annotation" : "interface";
    }
    boolean inner = type.isMemberClass() && !Modifier.isStatic(type.getModifiers());
    return type.isEnum() ? "enum" : inner ? "inner class" : "class";
  }

  /** Nobody implements a generated interface, and each new protobuf field adds to one. */
  private boolean isExtensible() {
    return !Modifier.isFinal(type.getModifiers())
        && !type.isSealed()
        && !type.getName().startsWith(GENERATED)
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors())
                .anyMatch(made -> isVisible(made.getModifiers()) && !isInternal(made)));
  }

  private <M extends Member & AnnotatedElement> boolean isOffered(M member) {
    int modifiers = member.getModifiers();
    return !member.isSynthetic()
        && !isInternal(member)
        && (Modifier.isPublic(modifiers) || (Modifier.isProtected(modifiers) && isExtensible()));
  }

  private void addSupertypes(Class<?> child) {
    lineage.add(child);
    List<Type> parents = new ArrayList<>(List.of(child.getGenericInterfaces()));
    if (child.getGenericSuperclass() != null) {
      parents.add(child.getGenericSuperclass());
    }
    for (Type parent : parents) {
      Class<?> raw =
          (Class<?>) (parent instanceof ParameterizedType generic ? generic.getRawType() : parent);
      addIf(isOffered(raw) && raw != Object.class, "extends " + parent.getTypeName());
      addSupertypes(raw);
    }
  }

  private void addMethod(Method method) {
    int modifiers = method.getModifiers();
    boolean isStatic = Modifier.isStatic(modifiers);
    Class<?> owner = method.getDeclaringClass();
    if ((isStatic && owner.isInterface() && owner != type) || isInheritedFromOutside(method)) {
      return;
    }
    String name = method.getGenericReturnType().getTypeName() + " " + method.getName();
    String access = Modifier.isPublic(modifiers) ? "" : "protected ";
    add(call(access + (isStatic ? "static " : "") + name, method));
    addIf(
        isExtensible() && !Modifier.isFinal(modifiers) && !isStatic,
        "lets override " + erased(method));
  }

  /** An override of {@code toString} or the like may come and go. */
  private boolean isInheritedFromOutside(Method method) {
    return Stream.concat(lineage.stream(), Stream.of(Object.class))
        .filter(owner -> !isOurs(owner))
        .flatMap(owner -> Stream.of(owner.getDeclaredMethods()))
        .anyMatch(
            other ->
                other.getName().equals(method.getName())
                    && Modifier.isPublic(other.getModifiers())
                    && other.getReturnType() == method.getReturnType()
                    && Arrays.equals(other.getParameterTypes(), method.getParameterTypes())
                    && Arrays.equals(other.getExceptionTypes(), method.getExceptionTypes()));
  }

  private void addField(Field field) {
    int modifiers = field.getModifiers();
    String name =
        (Modifier.isPublic(modifiers) ? "" : "protected ")
            + (Modifier.isStatic(modifiers) ? "static " : "")
            + field.getGenericType().getTypeName()
            + " "
            + field.getName();
    add(name);
    addIf(!Modifier.isFinal(modifiers), name + " can be set");
    // Callers have the values of constants compiled in.
    if (Modifier.isStatic(modifiers)
        && Modifier.isFinal(modifiers)
        && (field.getType().isPrimitive() || field.getType() == String.class)) {
      try {
        field.setAccessible(true);
        add(name + " = " + field.get(null));
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  /** Also the internal ones: an implementer has to write them all the same. */
  private Set<String> abstractMethods() {
    List<Method> nearestFirst = new ArrayList<>(List.of(Object.class.getMethods()));
    nearestFirst.addAll(type.isInterface() ? nearestFirst.size() : 0, List.of(type.getMethods()));
    lineage.forEach(owner -> nearestFirst.addAll(List.of(owner.getDeclaredMethods())));
    Set<String> seen = new HashSet<>();
    Set<String> open = new TreeSet<>();
    for (Method method : nearestFirst) {
      if (seen.add(erased(method))
          && Modifier.isAbstract(method.getModifiers())
          && method.getDefaultValue() == null) {
        open.add(erased(method));
      }
    }
    return open;
  }

  private static String erased(Method method) {
    return method.getName() + "(" + names(method.getParameterTypes(), ", ") + ")";
  }

  private static String call(String name, Executable callee) {
    String checked =
        Stream.of(callee.getExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
            .filter(thrown -> !Error.class.isAssignableFrom(thrown))
            .map(Class::getName)
            .sorted()
            .collect(joining(", "));
    return "%s%s(%s%s)%s"
        .formatted(
            name,
            variables(callee.getTypeParameters()),
            names(callee.getGenericParameterTypes(), ", "),
            callee.isVarArgs() ? "..." : "",
            checked.isEmpty() ? "" : " throws " + checked);
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(one -> one.getName() + " extends " + names(one.getBounds(), " & "))
            .collect(joining(", ", "<", ">"));
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }
}
