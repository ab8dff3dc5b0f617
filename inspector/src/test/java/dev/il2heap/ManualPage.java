package dev.il2heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The examples in the manual, for the tests that run them. */
public final class ManualPage {
  private ManualPage() {}

  /** The fenced blocks of one language on a page of {@code docs/}. There is at least one. */
  public static List<String> examples(String page, String language) throws IOException {
    String text = Files.readString(Path.of(System.getProperty("il2heap.root", ".."), "docs", page));
    Pattern fence = Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL);
    List<String> blocks = fence.matcher(text).results().map(match -> match.group(1)).toList();
    assertThat(blocks).isNotEmpty();
    return blocks;
  }
}
