package org.polarflip.cli;

/**
 * Where the launcher script and {@code java -jar} enter: loads the Vector API, then runs {@link
 * Main}.
 *
 * <p>The official way, {@code --add-modules}, puts a warning on standard error at every start that
 * no flag turns off, and cannot be asked for in a jar's manifest. So the module is loaded as the
 * JDK loads its own management agent. That method is internal to the JDK: on a Java newer than
 * those tested, the script passes the official flag instead.
 */
public final class Launcher {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  private Launcher() {}

  public static void main(String[] args) {
    if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
      loadVectorModule();
    }
    Main.main(args);
  }

  /** Returns whether that worked. If not, the engine finds no Vector API and tells the user. */
  private static boolean loadVectorModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, VECTOR_MODULE);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
