package dev.tack;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "api",
          "sparse",
          "mdp",
          "projection",
          "learner",
          "evaluation",
          "format",
          "session",
          "web",
          "simulation");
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
          .dependOnClassesThat()
          .resideInAnyPackage(packages(i, LAYERS.size()))
          .check(CLASSES);
    }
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
