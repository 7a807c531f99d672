package dev.tack;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.tack.api.PublicApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "api",
          "sparse",
          "mdp",
          "projection",
          "state",
          "meta",
          "strategy",
          "paper",
          "forecast",
          "auto",
          "partial",
          "engine",
          "learner",
          "evaluation",
          "format",
          "table",
          "backtest",
          "storage",
          "session",
          "archive",
          "web",
          "simulation",
          "cli");

  /** The library's API fixes these values' packages, and any layer may use them. */
  private static final DescribedPredicate<JavaClass> RELEASED_VALUES =
      DescribedPredicate.describe(
          "released values",
          type ->
              (type.isRecord() || type.isEnum())
                  && type.getEnclosingClass().orElse(type).isAnnotatedWith(PublicApi.class));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.tack");

  @Test
  void noPackageDependsOnALaterOne() {
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(i - 1, i))
          .should()
          .dependOnClassesThat(
              resideInAnyPackage(packages(i, LAYERS.size())).and(not(RELEASED_VALUES)))
          .check(CLASSES);
    }
  }

  @Test
  void theLibrarysApiIsTheDocumentedOne() throws IOException {
    String section =
        Files.readString(Path.of("docs/architecture.md"))
            .split("## The library's API", -1)[1]
            .split("\n## ", -1)[0];
    assertThat(CLASSES.stream().filter(type -> type.isAnnotatedWith(PublicApi.class)))
        .hasSizeGreaterThan(15)
        .allSatisfy(type -> assertThat(section).contains("`" + type.getSimpleName() + "`"));
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(
            CLASSES.stream()
                .map(type -> type.getPackageName())
                .distinct()
                .filter(name -> !name.equals("dev.tack")))
        .containsExactlyInAnyOrder(packages(0, LAYERS.size()));
  }

  @Test
  void theLearnersNeedNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, LAYERS.indexOf("format")))
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "dev.tack..", "java..", "org.apache.commons.math3..", "org.jspecify..")
        .check(CLASSES);
  }

  private static String[] packages(int from, int to) {
    return LAYERS.subList(from, to).stream().map(name -> "dev.tack." + name).toArray(String[]::new);
  }
}
