package org.polarflip.cli;

import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.cli.process.StandardOutput;

/**
 * Runs the usual commands once, on test frames and over loopback. The launcher script notes the
 * classes that this loads, and makes its class-data archive of them. It writes its files into the
 * working folder.
 */
public final class ClassDataTraining {
  private static final int TIMEOUT_SECONDS = 300;
  private static final String ANY_PORT = "tcp://127.0.0.1:*";
  private static final Pattern ADDRESS = Pattern.compile(" on (tcp://\\S+)\\s");

  /** A command on a thread of its own. */
  private static final class Running extends StringWriter {
    final CompletableFuture<String> address = new CompletableFuture<>();
    final CompletableFuture<Void> end;

    Running(String command) {
      end = CompletableFuture.runAsync(() -> run(command, this), task -> new Thread(task).start());
    }

    @Override
    public void flush() {
      Matcher listening = ADDRESS.matcher(toString());
      if (listening.find()) {
        address.complete(listening.group(1));
      }
    }
  }

  private ClassDataTraining() {}

  public static void main(String[] args) throws IOException {
    // Nobody watches this process, so it must end whatever happens.
    CompletableFuture.delayedExecutor(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .execute(() -> Runtime.getRuntime().halt(1));
    Launcher.prepare();
    try {
      withFiles();
      withSockets();
    } catch (IOException | RuntimeException e) {
      // Where sockets are forbidden, say, the classes so far are still worth having.
      System.err.println("polarflip: the training run ended early: " + e);
    }
    System.exit(0);
  }

  private static void withFiles() throws IOException {
    Files.writeString(Path.of("link.toml"), "preset = \"gnuradio\"\n");
    run("transmit --snr 1.5 --frames 20 --out frames.f32");
    run("replay frames.f32");
    run("transmit --config link.toml --frames 2 --out other.f32");
    run("replay other.f32 --config link.toml --jsonl");
    run("replay --help");
  }

  private static void withSockets() throws IOException {
    Running sender = new Running("replay frames.f32 --send " + ANY_PORT);
    Running receiver;
    try (PipedOutputStream input = new PipedOutputStream()) {
      System.setIn(new PipedInputStream(input));
      receiver =
          new Running(
              "receive --stop-on-eof --warm-up off --deadline off --stats-interval 100ms --record copy --in %s --out %s"
                  .formatted(await(sender.address), ANY_PORT));
      run("health --timeout 30s " + await(receiver.address));
      await(sender.end);
    }
    await(receiver.end);
    run("replay copy.sigmf-meta");
  }

  private static <T> T await(CompletableFuture<T> event) {
    return event.orTimeout(TIMEOUT_SECONDS / 10, TimeUnit.SECONDS).join();
  }

  private static void run(String command) {
    run(command, new StringWriter());
  }

  private static void run(String command, StringWriter errors) {
    String[] words = command.split(" ", -1);
    int exitCode =
        Main.commandLineFor(words)
            .setOut(new StandardOutput())
            .setErr(new PrintWriter(errors, true))
            .execute(words);
    if (exitCode != 0) {
      throw new IllegalStateException(command + ": " + errors);
    }
  }
}
