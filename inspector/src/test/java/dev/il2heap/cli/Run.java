package dev.il2heap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line, inside the test's JVM. */
public record Run(int exit, String out, String err) {
  public static Run of(Object... args) {
    return to(new StringWriter(), args);
  }

  public static List<String> commands() {
    return Commands.NAMES;
  }

  /** The same for an answer that may not fit in memory: {@link #out} is empty. */
  public static Run withoutOutput(Object... args) {
    Run run = to(Writer.nullWriter(), args);
    return new Run(run.exit, "", run.err);
  }

  private static Run to(Writer out, Object... args) {
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int exit = Main.run(words, new Terminal(out, err, () -> false));
    return new Run(exit, out.toString(), err.toString());
  }

  /** Runs with {@code --format json}, and demands an answer. */
  public static JsonNode json(Object... args) {
    Run run = of(Stream.concat(Arrays.stream(args), Stream.of("--format", "json")).toArray());
    assertThat(run.exit).as(run.err).isLessThan(2);
    try {
      return new ObjectMapper().readTree(run.out);
    } catch (JsonProcessingException e) {
      throw new AssertionError("Not JSON: " + run.out, e);
    }
  }

  /** The rows of a table. */
  public static List<JsonNode> rows(Object... args) {
    List<JsonNode> rows = new ArrayList<>();
    json(args).forEach(rows::add);
    return rows;
  }

  /** One column of a table, as text. */
  public static List<String> column(String name, Object... args) {
    return rows(args).stream().map(row -> row.get(name).asText()).toList();
  }

  /** Demands exit 2 with one line of error, after any warnings, and gives that line. */
  public String refusal() {
    assertThat(exit).as(out + err).isEqualTo(2);
    List<String> lines = err.lines().filter(line -> !line.startsWith("warning: ")).toList();
    assertThat(lines).hasSize(1);
    assertThat(lines.get(0)).doesNotContain("Internal error");
    return lines.get(0);
  }
}
