package dev.tack.service.api;

import dev.tack.io.request.MdpRequest;
import dev.tack.io.text.Records;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Says in each record's schema what its nullness does. A component that is not {@code @Nullable} is
 * required. Any other is left out of an answer, and may be null in a request.
 */
@Component
class RecordSchemas implements ModelConverter {
  /** The fields of requests that hold names, for which a whole number serves too. */
  private static final Set<String> NAMES =
      Set.of("name", "state", "action", "next", "states", "actions", "goals");

  @Override
  @SuppressWarnings("rawtypes") // The interface has them.
  public @Nullable Schema resolve(
      AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
    Schema<?> resolved = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
    Class<?> own = Json.mapper().constructType(type.getType()).getRawClass();
    if (resolved != null && own.isRecord()) {
      Schema<?> model =
          resolved.get$ref() == null
              ? resolved
              : context.getDefinedModels().get(resolved.get$ref().replaceFirst(".*/", ""));
      if (model != null && model.getProperties() != null) {
        describe(own, model);
      }
    }
    return resolved;
  }

  private static void describe(Class<?> record, Schema<?> model) {
    boolean request = record.getPackage().equals(MdpRequest.class.getPackage());
    for (RecordComponent part : Records.parts(record)) {
      Schema<?> field = model.getProperties().get(part.getName());
      if (field == null) {
        if (part.getType().isRecord()) {
          describe(part.getType(), model);
        }
        continue;
      }
      if (request && NAMES.contains(part.getName())) {
        Schema<?> name = FormSchemas.reference("Name");
        field = field.getItems() == null ? name : field.items(name);
        model.addProperty(part.getName(), field);
      }
      if (!part.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
        if (model.getRequired() == null || !model.getRequired().contains(part.getName())) {
          model.addRequiredItem(part.getName());
        }
      } else if (request && field.get$ref() == null) {
        field.setNullable(true);
      }
      if (part.getAnnotatedType() instanceof AnnotatedParameterizedType list
          && field.getItems() != null
          && list.getAnnotatedActualTypeArguments()[0].isAnnotationPresent(Nullable.class)) {
        field.getItems().setNullable(true);
      }
    }
  }
}
