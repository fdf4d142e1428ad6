// Generated from the OpenAPI document. DO NOT EDIT.

export interface paths {
    "/publishers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists publishers, by ID unless order_by says otherwise.
         * @description Lists publishers, by ID unless `order_by` says otherwise.
         */
        get: operations["ListPublishers"];
        put?: never;
        /**
         * Creates a publisher.
         * @description Creates a publisher. An ID that is only in the trash is free to use.
         */
        post: operations["CreatePublisher"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a publisher.
         * @description Returns a publisher.
         */
        get: operations["GetPublisher"];
        /**
         * Creates a publisher at a path, or updates the one that is there.
         * @description Creates a publisher at a path, or updates the one that is there.
         */
        put: operations["ApplyPublisher"];
        post?: never;
        /**
         * Moves a publisher to deleted-publishers with everything under it.
         * @description Moves a publisher to `deleted-publishers` with everything under it. It can be undeleted until it expires.
         */
        delete: operations["DeletePublisher"];
        options?: never;
        head?: never;
        /**
         * Changes some fields of a publisher, and keeps the rest.
         * @description Changes some fields of a publisher, and keeps the rest.
         */
        patch: operations["UpdatePublisher"];
        trace?: never;
    };
    "/publishers/{publisher_id}:inspect": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells whether a publisher ID is live, deleted or absent.
         * @description Tells whether a publisher ID is live, deleted or absent.
         */
        get: operations["InspectPublisher"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}:purge": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erases a publisher and every deletion of its ID, with everything under them.
         * @description Erases a publisher and every deletion of its ID, with everything under them. This cannot be undone.
         */
        post: operations["PurgePublisher"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-publishers/{deleted_publisher_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a deleted publisher.
         * @description Returns a deleted publisher.
         */
        get: operations["GetDeletedPublisher"];
        put?: never;
        post?: never;
        /**
         * Erases one deletion of a publisher.
         * @description Erases one deletion of a publisher. This cannot be undone.
         */
        delete: operations["DeleteDeletedPublisher"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-publishers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists deleted publishers, newest deletion first unless order_by says otherwise.
         * @description Lists deleted publishers, newest deletion first unless `order_by` says otherwise.
         */
        get: operations["ListDeletedPublishers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-publishers/{deleted_publisher_id}:undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores a deleted publisher with everything under it.
         * @description Restores a deleted publisher with everything under it.
         */
        post: operations["UndeleteDeletedPublisher"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-publishers:bulk-undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores every deleted publisher that matches a filter, and reports those whose ID is in use again.
         * @description Restores every deleted publisher that matches a filter, and reports those whose ID is in use again.
         *
         *     It reaches no deletion of another type, and none under a deleted ancestor. RestoreTrash of `undelete.v1.Trash` does, and is the way to undo a whole accident.
         */
        post: operations["BulkUndeleteDeletedPublishers"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/revisions/{publisher_revision_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a publisher revision.
         * @description Returns a publisher revision.
         */
        get: operations["GetPublisherRevision"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists publisher revisions, newest first unless order_by says otherwise.
         * @description Lists publisher revisions, newest first unless `order_by` says otherwise.
         */
        get: operations["ListPublisherRevisions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/revisions/{publisher_revision_id}:rollback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Gives a publisher the values of one of its revisions, and returns the new revision that this makes.
         * @description Gives a publisher the values of one of its revisions, and returns the new revision that this makes.
         */
        post: operations["RollbackPublisher"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists books, by ID unless order_by says otherwise.
         * @description Lists books, by ID unless `order_by` says otherwise.
         */
        get: operations["ListBooks"];
        put?: never;
        /**
         * Creates a book.
         * @description Creates a book. An ID that is only in the trash is free to use.
         */
        post: operations["CreateBook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a book.
         * @description Returns a book.
         */
        get: operations["GetBook"];
        /**
         * Creates a book at a path, or updates the one that is there.
         * @description Creates a book at a path, or updates the one that is there.
         */
        put: operations["ApplyBook"];
        post?: never;
        /**
         * Moves a book to deleted-books with everything under it.
         * @description Moves a book to `deleted-books` with everything under it. It can be undeleted until it expires.
         */
        delete: operations["DeleteBook"];
        options?: never;
        head?: never;
        /**
         * Changes some fields of a book, and keeps the rest.
         * @description Changes some fields of a book, and keeps the rest.
         */
        patch: operations["UpdateBook"];
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}:inspect": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells whether a book ID is live, deleted or absent.
         * @description Tells whether a book ID is live, deleted or absent.
         */
        get: operations["InspectBook"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}:purge": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erases a book and every deletion of its ID, with everything under them.
         * @description Erases a book and every deletion of its ID, with everything under them. This cannot be undone.
         */
        post: operations["PurgeBook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}:archive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Freezes a book: it is still read and listed, but cannot be changed.
         * @description Freezes a book: it is still read and listed, but cannot be changed. This is not a delete.
         */
        post: operations["ArchiveBook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}:unarchive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Lets an archived book be changed again.
         * @description Lets an archived book be changed again.
         */
        post: operations["UnarchiveBook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/deleted-books/{deleted_book_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a deleted book.
         * @description Returns a deleted book.
         */
        get: operations["GetDeletedBook"];
        put?: never;
        post?: never;
        /**
         * Erases one deletion of a book.
         * @description Erases one deletion of a book. This cannot be undone.
         */
        delete: operations["DeleteDeletedBook"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/deleted-books": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists deleted books, newest deletion first unless order_by says otherwise.
         * @description Lists deleted books, newest deletion first unless `order_by` says otherwise.
         */
        get: operations["ListDeletedBooks"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/deleted-books/{deleted_book_id}:undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores a deleted book with everything under it.
         * @description Restores a deleted book with everything under it.
         */
        post: operations["UndeleteDeletedBook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/deleted-books:bulk-undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores every deleted book that matches a filter, and reports those whose ID is in use again.
         * @description Restores every deleted book that matches a filter, and reports those whose ID is in use again.
         *
         *     It reaches no deletion of another type, and none under a deleted ancestor. RestoreTrash of `undelete.v1.Trash` does, and is the way to undo a whole accident.
         */
        post: operations["BulkUndeleteDeletedBooks"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/revisions/{book_revision_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a book revision.
         * @description Returns a book revision.
         */
        get: operations["GetBookRevision"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists book revisions, newest first unless order_by says otherwise.
         * @description Lists book revisions, newest first unless `order_by` says otherwise.
         */
        get: operations["ListBookRevisions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/revisions/{book_revision_id}:rollback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Gives a book the values of one of its revisions, and returns the new revision that this makes.
         * @description Gives a book the values of one of its revisions, and returns the new revision that this makes.
         */
        post: operations["RollbackBook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/editions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists book editions, by ID unless order_by says otherwise.
         * @description Lists book editions, by ID unless `order_by` says otherwise.
         */
        get: operations["ListBookEditions"];
        put?: never;
        /**
         * Creates a book edition.
         * @description Creates a book edition. An ID that is only in the trash is free to use.
         */
        post: operations["CreateBookEdition"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/editions/{book_edition_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a book edition.
         * @description Returns a book edition.
         */
        get: operations["GetBookEdition"];
        put?: never;
        post?: never;
        /**
         * Moves a book edition to deleted-editions.
         * @description Moves a book edition to `deleted-editions`. It can be undeleted until it expires.
         */
        delete: operations["DeleteBookEdition"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/editions/{book_edition_id}:inspect": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells whether a book edition ID is live, deleted or absent.
         * @description Tells whether a book edition ID is live, deleted or absent.
         */
        get: operations["InspectBookEdition"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/editions/{book_edition_id}:purge": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erases a book edition and every deletion of its ID.
         * @description Erases a book edition and every deletion of its ID. This cannot be undone.
         */
        post: operations["PurgeBookEdition"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/deleted-editions/{deleted_book_edition_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a deleted book edition.
         * @description Returns a deleted book edition.
         */
        get: operations["GetDeletedBookEdition"];
        put?: never;
        post?: never;
        /**
         * Erases one deletion of a book edition.
         * @description Erases one deletion of a book edition. This cannot be undone.
         */
        delete: operations["DeleteDeletedBookEdition"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/deleted-editions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists deleted book editions, newest deletion first unless order_by says otherwise.
         * @description Lists deleted book editions, newest deletion first unless `order_by` says otherwise.
         */
        get: operations["ListDeletedBookEditions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/deleted-editions/{deleted_book_edition_id}:undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores a deleted book edition.
         * @description Restores a deleted book edition.
         */
        post: operations["UndeleteDeletedBookEdition"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publishers/{publisher_id}/books/{book_id}/deleted-editions:bulk-undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores every deleted book edition that matches a filter, and reports those whose ID is in use again.
         * @description Restores every deleted book edition that matches a filter, and reports those whose ID is in use again.
         *
         *     It reaches no deletion of another type, and none under a deleted ancestor. RestoreTrash of `undelete.v1.Trash` does, and is the way to undo a whole accident.
         */
        post: operations["BulkUndeleteDeletedBookEditions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/isbns": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists ISBNs, by ID unless order_by says otherwise.
         * @description Lists ISBNs, by ID unless `order_by` says otherwise.
         */
        get: operations["ListIsbns"];
        put?: never;
        /**
         * Creates an ISBN.
         * @description Creates an ISBN.
         */
        post: operations["CreateIsbn"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/isbns/{isbn_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns an ISBN.
         * @description Returns an ISBN.
         */
        get: operations["GetIsbn"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists stores, by ID unless order_by says otherwise.
         * @description Lists stores, by ID unless `order_by` says otherwise.
         */
        get: operations["ListStores"];
        put?: never;
        /**
         * Creates a store.
         * @description Creates a store. An ID that is only in the trash is free to use.
         */
        post: operations["CreateStore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a store.
         * @description Returns a store.
         */
        get: operations["GetStore"];
        put?: never;
        post?: never;
        /**
         * Moves a store to deleted-stores with everything under it.
         * @description Moves a store to `deleted-stores` with everything under it. It can be undeleted until it expires.
         */
        delete: operations["DeleteStore"];
        options?: never;
        head?: never;
        /**
         * Changes some fields of a store, and keeps the rest.
         * @description Changes some fields of a store, and keeps the rest.
         */
        patch: operations["UpdateStore"];
        trace?: never;
    };
    "/stores/{store_id}:inspect": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells whether a store ID is live, deleted or absent.
         * @description Tells whether a store ID is live, deleted or absent.
         */
        get: operations["InspectStore"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}:purge": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erases a store and every deletion of its ID, with everything under them.
         * @description Erases a store and every deletion of its ID, with everything under them. This cannot be undone.
         */
        post: operations["PurgeStore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-stores/{deleted_store_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a deleted store.
         * @description Returns a deleted store.
         */
        get: operations["GetDeletedStore"];
        put?: never;
        post?: never;
        /**
         * Erases one deletion of a store.
         * @description Erases one deletion of a store. This cannot be undone.
         */
        delete: operations["DeleteDeletedStore"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-stores": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists deleted stores, newest deletion first unless order_by says otherwise.
         * @description Lists deleted stores, newest deletion first unless `order_by` says otherwise.
         */
        get: operations["ListDeletedStores"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-stores/{deleted_store_id}:undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores a deleted store with everything under it.
         * @description Restores a deleted store with everything under it.
         */
        post: operations["UndeleteDeletedStore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/deleted-stores:bulk-undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores every deleted store that matches a filter, and reports those whose ID is in use again.
         * @description Restores every deleted store that matches a filter, and reports those whose ID is in use again.
         *
         *     It reaches no deletion of another type, and none under a deleted ancestor. RestoreTrash of `undelete.v1.Trash` does, and is the way to undo a whole accident.
         */
        post: operations["BulkUndeleteDeletedStores"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/revisions/{store_revision_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a store revision.
         * @description Returns a store revision.
         */
        get: operations["GetStoreRevision"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists store revisions, newest first unless order_by says otherwise.
         * @description Lists store revisions, newest first unless `order_by` says otherwise.
         */
        get: operations["ListStoreRevisions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/revisions/{store_revision_id}:rollback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Gives a store the values of one of its revisions, and returns the new revision that this makes.
         * @description Gives a store the values of one of its revisions, and returns the new revision that this makes.
         */
        post: operations["RollbackStore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists items, by ID unless order_by says otherwise.
         * @description Lists items, by ID unless `order_by` says otherwise.
         */
        get: operations["ListItems"];
        put?: never;
        /**
         * Creates an item.
         * @description Creates an item. An ID that is only in the trash is free to use.
         */
        post: operations["CreateItem"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns an item.
         * @description Returns an item.
         */
        get: operations["GetItem"];
        put?: never;
        post?: never;
        /**
         * Moves an item to deleted-items.
         * @description Moves an item to `deleted-items`. It can be undeleted until it expires.
         */
        delete: operations["DeleteItem"];
        options?: never;
        head?: never;
        /**
         * Changes some fields of an item, and keeps the rest.
         * @description Changes some fields of an item, and keeps the rest.
         */
        patch: operations["UpdateItem"];
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}:inspect": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells whether an item ID is live, deleted or absent.
         * @description Tells whether an item ID is live, deleted or absent.
         */
        get: operations["InspectItem"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}:purge": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erases an item and every deletion of its ID.
         * @description Erases an item and every deletion of its ID. This cannot be undone.
         */
        post: operations["PurgeItem"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}:move": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Moves an item to another store, with its ID, uid and revisions.
         * @description Moves an item to another store, with its ID, `uid` and revisions.
         */
        post: operations["MoveItem"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/deleted-items/{deleted_item_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns a deleted item.
         * @description Returns a deleted item.
         */
        get: operations["GetDeletedItem"];
        put?: never;
        post?: never;
        /**
         * Erases one deletion of an item.
         * @description Erases one deletion of an item. This cannot be undone.
         */
        delete: operations["DeleteDeletedItem"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/deleted-items": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists deleted items, newest deletion first unless order_by says otherwise.
         * @description Lists deleted items, newest deletion first unless `order_by` says otherwise.
         */
        get: operations["ListDeletedItems"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/deleted-items/{deleted_item_id}:undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores a deleted item.
         * @description Restores a deleted item.
         */
        post: operations["UndeleteDeletedItem"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/deleted-items:bulk-undelete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores every deleted item that matches a filter, and reports those whose ID is in use again.
         * @description Restores every deleted item that matches a filter, and reports those whose ID is in use again.
         *
         *     It reaches no deletion of another type, and none under a deleted ancestor. RestoreTrash of `undelete.v1.Trash` does, and is the way to undo a whole accident.
         */
        post: operations["BulkUndeleteDeletedItems"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}/revisions/{item_revision_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns an item revision.
         * @description Returns an item revision.
         */
        get: operations["GetItemRevision"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}/revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists item revisions, newest first unless order_by says otherwise.
         * @description Lists item revisions, newest first unless `order_by` says otherwise.
         */
        get: operations["ListItemRevisions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/stores/{store_id}/items/{item_id}/revisions/{item_revision_id}:rollback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Gives an item the values of one of its revisions, and returns the new revision that this makes.
         * @description Gives an item the values of one of its revisions, and returns the new revision that this makes.
         */
        post: operations["RollbackItem"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/operations/{operation_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns the present state of an operation.
         * @description Returns the present state of an operation. Operations are kept for 30 days.
         */
        get: operations["GetOperation"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/operations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists the caller's operations, newest first.
         * @description Lists the caller's operations, newest first.
         */
        get: operations["ListOperations"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/operations/{operation_id}:wait": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Returns an operation when it is done, or as it stands when the timeout ends.
         * @description Returns an operation when it is done, or as it stands when the timeout ends.
         */
        post: operations["WaitOperation"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/operations/{operation_id}:cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stops an operation.
         * @description Stops an operation. What it has done so far stays done.
         */
        post: operations["CancelOperation"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists every deletion that can be restored, newest first.
         * @description Lists every deletion that can be restored, newest first. Those under a deleted ancestor are listed too.
         */
        get: operations["ListTrash"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash/{trash_entry_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns one deletion, and the live resource that has its ID now.
         * @description Returns one deletion, and the live resource that has its ID now.
         */
        get: operations["GetTrashEntry"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash/{trash_entry_id}/contents": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists what went with a deletion, one level at a time.
         * @description Lists what went with a deletion, one level at a time.
         */
        get: operations["ListTrashContents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash:search": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Finds a resource in the trash by its ID or its title, also inside a deleted ancestor.
         * @description Finds a resource in the trash by its ID or its title, also inside a deleted ancestor.
         */
        get: operations["SearchTrash"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash:summarize": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Counts the deletions that match a filter: in all, by type, by deleter and by time.
         * @description Counts the deletions that match a filter: in all, by type, by deleter and by time.
         */
        get: operations["SummarizeTrash"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash:describe": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells what the trash can hold, and what the caller may do with it.
         * @description Tells what the trash can hold, and what the caller may do with it.
         */
        get: operations["DescribeTrash"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash:restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Restores every deletion that matches a filter, parents first, each with its tree.
         * @description Restores every deletion that matches a filter, parents first, each with its tree. Deletions made after the call began are left alone.
         */
        post: operations["RestoreTrash"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash:extend": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Keeps the deletions that match a filter for longer.
         * @description Keeps the deletions that match a filter for longer. Deleted ancestors that would expire sooner are extended too, since they would take their descendants with them.
         */
        post: operations["ExtendTrash"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/trash:erase": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erases the deletions that match a filter, with all that is under them.
         * @description Erases the deletions that match a filter, with all that is under them. This cannot be undone. Without `force` it only counts.
         */
        post: operations["EraseTrash"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/history": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Lists the changes, newest first.
         * @description Lists the changes, newest first.
         */
        get: operations["ListChanges"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/history/{change_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Returns one change.
         * @description Returns one change.
         */
        get: operations["GetChange"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/history:summarize": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Counts the changes that match a filter: in all, and by kind, type, actor, field and time.
         * @description Counts the changes that match a filter: in all, and by kind, type, actor, field and time.
         */
        get: operations["SummarizeChanges"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/history:describe": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Tells where the history begins, and what it can hold.
         * @description Tells where the history begins, and what it can hold.
         */
        get: operations["DescribeHistory"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/history:undo": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Takes back every change that matches a filter, newest first.
         * @description Takes back every change that matches a filter, newest first. It never erases. Changes made after the call began are left alone.
         */
        post: operations["UndoChanges"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /** @description An error (RFC 9457). Further members hold the variables of its detail. */
        problem: {
            /** @description A stable URI that ends in the name of the reason. */
            type: string;
            /** @description The HTTP status code. */
            status: number;
            /** @description A short summary of this type of problem. */
            title: string;
            /** @description What went wrong this time, and what to do next. */
            detail: string;
            /** @description Ends in the request ID that the server logs. */
            instance: string;
            /** @description For RESOURCE_DELETED, what to undelete. */
            deleted_path?: string;
            /**
             * Format: date-time
             * @description For RESOURCE_DELETED, when it was deleted.
             */
            delete_time?: string;
            /**
             * Format: date-time
             * @description For RESOURCE_DELETED, when it is gone for good.
             */
            expire_time?: string;
        } & {
            [key: string]: unknown;
        };
        /** @description A company that publishes books. */
        publisher: {
            /** @description Who the publisher is, in any words. */
            description?: string;
            /** @description The path of the publisher: `publishers/{publisher_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this publisher from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the publisher was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the publisher last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the publisher does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A page of publishers. */
        ListPublishersResponse: {
            /** @description The publishers on this page. */
            results?: components["schemas"]["publisher"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A company that publishes books. */
        "publisher.patch": {
            /** @description Who the publisher is, in any words. */
            description?: string | null;
            /** @description The path of the publisher: `publishers/{publisher_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this publisher from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the publisher was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the publisher last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the publisher does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description Whether an ID is in use, in the trash, or unknown. */
        "undelete.v1.Inspection": {
            /**
             * @description Where the ID stands.
             * @enum {string}
             */
            readonly state?: "STATE_UNSPECIFIED" | "ACTIVE" | "DELETED" | "ABSENT";
            /** @description The paths of the ID's restorable deletions, newest first; at most 1000. */
            deleted_paths?: string[];
        };
        /** @description A publisher in the trash, as it was when it was deleted. */
        "deleted-publisher": {
            /** @description Who the publisher is, in any words. */
            readonly description?: string;
            /**
             * Format: date-time
             * @description When the publisher is gone for good, in RFC 3339 and UTC.
             */
            readonly expire_time?: string;
            /** @description The path of the deletion: `deleted-publishers/{deleted_publisher_id}`. Once the same ID is deleted again, it ends in `.` and the `deletion_id`. */
            readonly path?: string;
            /** @description A UUID that tells this publisher from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the publisher was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the publisher last changed.
             */
            readonly update_time?: string;
            /** @description Identifies this deletion. Send it as `If-Match` to restore or erase no other. */
            readonly etag?: string;
            /** @description The path that the publisher had, and gets back when it is undeleted. */
            readonly original_path?: string;
            /** @description Tells this deletion from the others of the same ID. */
            readonly deletion_id?: string;
            /**
             * Format: date-time
             * @description When the publisher was deleted.
             */
            readonly delete_time?: string;
            /** @description The subject of the token that deleted it. Empty without authentication. */
            readonly deleter?: string;
        };
        /** @description A page of deleted publishers. */
        ListDeletedPublishersResponse: {
            /** @description The deleted publishers on this page. */
            results?: components["schemas"]["deleted-publisher"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description Work that may outlast the call that started it (AEP-151). */
        operation: {
            /** @description The path of the operation: `operations/{operation_id}`. */
            path?: string;
            /** @description How far the work has come. */
            metadata?: {
                "@type"?: string;
            } & {
                [key: string]: unknown;
            };
            /** @description Whether the work has ended. If so, `error` or `response` is set. */
            done?: boolean;
            /** @description Why the work failed or stopped. */
            error?: components["schemas"]["problem"];
            /** @description What the work produced. */
            response?: {
                "@type"?: string;
            } & {
                [key: string]: unknown;
            };
        };
        /** @description The progress of a bulk undelete. */
        "undelete.v1.BulkUndeleteMetadata": {
            /**
             * Format: int32
             * @description How many IDs matched the filter when the work began.
             */
            total_count?: number;
            /**
             * Format: int32
             * @description How many are restored so far.
             */
            restored_count?: number;
            /**
             * Format: int32
             * @description How many could not be restored so far.
             */
            conflict_count?: number;
        };
        /** @description The outcome of a bulk undelete. */
        "undelete.v1.BulkUndeleteResult": {
            /**
             * Format: int32
             * @description How many resources were restored.
             */
            restored_count?: number;
            /**
             * Format: int32
             * @description How many were left in the trash, because their ID is in use again or a rule refused them.
             */
            conflict_count?: number;
            /** @description The first 1000 conflicts. */
            conflicts?: components["schemas"]["undelete.v1.BulkUndeleteResult.Conflict"][];
        };
        /** @description A deletion that stays in the trash, because a live resource has its ID or a rule refuses it. */
        "undelete.v1.BulkUndeleteResult.Conflict": {
            /** @description The path of the deletion, to restore it with `force` or another `id`. */
            deleted_path?: string;
            /** @description The path of the live resource that is in its way. */
            path?: string;
            /** @description If a rule refused it: the reason of that error, such as `DUPLICATE_VALUE`. */
            reason?: string;
            /** @description If a rule refused it: what that error said. */
            detail?: string;
        };
        /** @description A publisher as it was after its creation or one of its changes. */
        "publisher-revision": {
            /** @description The publisher at that time. */
            readonly resource?: components["schemas"]["publisher"];
            /** @description Other IDs of this revision: `latest` for the newest. */
            readonly aliases?: string[];
            /** @description The path of the revision: `publishers/{publisher_id}/revisions/{publisher_revision_id}`. */
            readonly path?: string;
            /**
             * Format: date-time
             * @description When the revision was made.
             */
            readonly create_time?: string;
        };
        /** @description A page of publisher revisions. */
        ListPublisherRevisionsResponse: {
            /** @description The publisher revisions on this page. */
            results?: components["schemas"]["publisher-revision"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A title that a publisher puts out. */
        book: {
            /** @description The book's ISBNs. */
            isbn?: string[];
            /**
             * Format: int32
             * @description The list price, in the smallest unit of the currency.
             */
            price?: number;
            /** @description Whether the book is out yet. */
            published?: boolean;
            /**
             * Format: int32
             * @description The number of the current edition.
             */
            edition?: number;
            /** @description The authors, in the order of the title page. */
            author?: components["schemas"]["Book.Author"][];
            /** @description The title. */
            title?: string;
            /**
             * @description Whether the book is archived. ArchiveBook and UnarchiveBook change it.
             * @enum {string}
             */
            readonly state?: "STATE_UNSPECIFIED" | "ACTIVE" | "ARCHIVED";
            /** @description The path of the book: `publishers/{publisher_id}/books/{book_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this book from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the book was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the book last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the book does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A person who wrote, translated or illustrated a book. */
        "Book.Author": {
            /** @description The author's given names. */
            given_name?: string;
            /** @description The author's family name. */
            family_name?: string;
        };
        /** @description A page of books. */
        ListBooksResponse: {
            /** @description The books on this page. */
            results?: components["schemas"]["book"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
            /** @description Always empty: a list is complete or it fails. */
            unreachable?: components["schemas"]["book"][];
        };
        /** @description A title that a publisher puts out. */
        "book.patch": {
            /** @description The book's ISBNs. */
            isbn?: string[] | null;
            /** @description The list price, in the smallest unit of the currency. */
            price?: number | null;
            /** @description Whether the book is out yet. */
            published?: boolean | null;
            /** @description The number of the current edition. */
            edition?: number | null;
            /** @description The authors, in the order of the title page. */
            author?: components["schemas"]["Book.Author"][] | null;
            /** @description The title. */
            title?: string | null;
            /**
             * @description Whether the book is archived. ArchiveBook and UnarchiveBook change it.
             * @enum {string}
             */
            readonly state?: "STATE_UNSPECIFIED" | "ACTIVE" | "ARCHIVED";
            /** @description The path of the book: `publishers/{publisher_id}/books/{book_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this book from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the book was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the book last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the book does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A book in the trash, as it was when it was deleted. */
        "deleted-book": {
            /** @description The book's ISBNs. */
            readonly isbn?: string[];
            /**
             * Format: int32
             * @description The list price, in the smallest unit of the currency.
             */
            readonly price?: number;
            /** @description Whether the book is out yet. */
            readonly published?: boolean;
            /**
             * Format: int32
             * @description The number of the current edition.
             */
            readonly edition?: number;
            /** @description The authors, in the order of the title page. */
            readonly author?: components["schemas"]["Book.Author"][];
            /** @description The title. */
            readonly title?: string;
            /**
             * @description Whether the book is archived. ArchiveBook and UnarchiveBook change it.
             * @enum {string}
             */
            readonly state?: "STATE_UNSPECIFIED" | "ACTIVE" | "ARCHIVED";
            /** @description The path of the deletion: `publishers/{publisher_id}/deleted-books/{deleted_book_id}`. Once the same ID is deleted again, it ends in `.` and the `deletion_id`. */
            readonly path?: string;
            /** @description A UUID that tells this book from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the book was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the book last changed.
             */
            readonly update_time?: string;
            /** @description Identifies this deletion. Send it as `If-Match` to restore or erase no other. */
            readonly etag?: string;
            /** @description The path that the book had, and gets back when it is undeleted. */
            readonly original_path?: string;
            /** @description Tells this deletion from the others of the same ID. */
            readonly deletion_id?: string;
            /**
             * Format: date-time
             * @description When the book was deleted.
             */
            readonly delete_time?: string;
            /**
             * Format: date-time
             * @description When the book is gone for good.
             */
            readonly expire_time?: string;
            /** @description The subject of the token that deleted it. Empty without authentication. */
            readonly deleter?: string;
        };
        /** @description A page of deleted books. */
        ListDeletedBooksResponse: {
            /** @description The deleted books on this page. */
            results?: components["schemas"]["deleted-book"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A book as it was after its creation or one of its changes. */
        "book-revision": {
            /** @description The book at that time. */
            readonly resource?: components["schemas"]["book"];
            /** @description Other IDs of this revision: `latest` for the newest. */
            readonly aliases?: string[];
            /** @description The path of the revision: `publishers/{publisher_id}/books/{book_id}/revisions/{book_revision_id}`. */
            readonly path?: string;
            /**
             * Format: date-time
             * @description When the revision was made.
             */
            readonly create_time?: string;
        };
        /** @description A page of book revisions. */
        ListBookRevisionsResponse: {
            /** @description The book revisions on this page. */
            results?: components["schemas"]["book-revision"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description One printing or format of a book. */
        "book-edition": {
            /** @description What the edition is called, such as `First paperback`. */
            display_name: string;
            /** @description The path of the book edition: `publishers/{publisher_id}/books/{book_id}/editions/{book_edition_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this book edition from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the book edition was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the book edition last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the book edition does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A page of book editions. */
        ListBookEditionsResponse: {
            /** @description The book editions on this page. */
            results?: components["schemas"]["book-edition"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A book edition in the trash, as it was when it was deleted. */
        "deleted-book-edition": {
            /** @description What the edition is called, such as `First paperback`. */
            readonly display_name?: string;
            /** @description The path of the deletion: `publishers/{publisher_id}/books/{book_id}/deleted-editions/{deleted_book_edition_id}`. Once the same ID is deleted again, it ends in `.` and the `deletion_id`. */
            readonly path?: string;
            /** @description A UUID that tells this book edition from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the book edition was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the book edition last changed.
             */
            readonly update_time?: string;
            /** @description Identifies this deletion. Send it as `If-Match` to restore or erase no other. */
            readonly etag?: string;
            /** @description The path that the book edition had, and gets back when it is undeleted. */
            readonly original_path?: string;
            /** @description Tells this deletion from the others of the same ID. */
            readonly deletion_id?: string;
            /**
             * Format: date-time
             * @description When the book edition was deleted.
             */
            readonly delete_time?: string;
            /**
             * Format: date-time
             * @description When the book edition is gone for good.
             */
            readonly expire_time?: string;
            /** @description The subject of the token that deleted it. Empty without authentication. */
            readonly deleter?: string;
        };
        /** @description A page of deleted book editions. */
        ListDeletedBookEditionsResponse: {
            /** @description The deleted book editions on this page. */
            results?: components["schemas"]["deleted-book-edition"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A registered ISBN. The number is its ID, and it is never deleted. */
        isbn: {
            /** @description The path of the ISBN: `isbns/{isbn_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this ISBN from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the ISBN was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the ISBN last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the ISBN does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A page of ISBNs. */
        ListIsbnsResponse: {
            /** @description The ISBNs on this page. */
            results?: components["schemas"]["isbn"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A shop that sells books. */
        store: {
            /** @description The name above the door. */
            name: string;
            /** @description What the store is like, in any words. */
            description?: string;
            /** @description The path of the store: `stores/{store_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this store from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the store was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the store last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the store does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A page of stores. */
        ListStoresResponse: {
            /** @description The stores on this page. */
            results?: components["schemas"]["store"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A shop that sells books. */
        "store.patch": {
            /** @description The name above the door. */
            name?: string | null;
            /** @description What the store is like, in any words. */
            description?: string | null;
            /** @description The path of the store: `stores/{store_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this store from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the store was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the store last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the store does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A store in the trash, as it was when it was deleted. */
        "deleted-store": {
            /** @description The name above the door. */
            readonly name?: string;
            /** @description What the store is like, in any words. */
            readonly description?: string;
            /** @description The path of the deletion: `deleted-stores/{deleted_store_id}`. Once the same ID is deleted again, it ends in `.` and the `deletion_id`. */
            readonly path?: string;
            /** @description A UUID that tells this store from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the store was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the store last changed.
             */
            readonly update_time?: string;
            /** @description Identifies this deletion. Send it as `If-Match` to restore or erase no other. */
            readonly etag?: string;
            /** @description The path that the store had, and gets back when it is undeleted. */
            readonly original_path?: string;
            /** @description Tells this deletion from the others of the same ID. */
            readonly deletion_id?: string;
            /**
             * Format: date-time
             * @description When the store was deleted.
             */
            readonly delete_time?: string;
            /**
             * Format: date-time
             * @description When the store is gone for good.
             */
            readonly expire_time?: string;
            /** @description The subject of the token that deleted it. Empty without authentication. */
            readonly deleter?: string;
        };
        /** @description A page of deleted stores. */
        ListDeletedStoresResponse: {
            /** @description The deleted stores on this page. */
            results?: components["schemas"]["deleted-store"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A store as it was after its creation or one of its changes. */
        "store-revision": {
            /** @description The store at that time. */
            readonly resource?: components["schemas"]["store"];
            /** @description Other IDs of this revision: `latest` for the newest. */
            readonly aliases?: string[];
            /** @description The path of the revision: `stores/{store_id}/revisions/{store_revision_id}`. */
            readonly path?: string;
            /**
             * Format: date-time
             * @description When the revision was made.
             */
            readonly create_time?: string;
        };
        /** @description A page of store revisions. */
        ListStoreRevisionsResponse: {
            /** @description The store revisions on this page. */
            results?: components["schemas"]["store-revision"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A copy of a book that a store has for sale. */
        item: {
            /** @description The path of the book. It is not checked, and outlives the book's deletion. */
            book?: string;
            /** @description The state of the copy, such as `new` or `worn`. */
            condition: string;
            /**
             * Format: double
             * @description The price that the store asks.
             */
            price?: number;
            /** @description The path of the item: `stores/{store_id}/items/{item_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this item from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the item was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the item last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the item does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description A page of items. */
        ListItemsResponse: {
            /** @description The items on this page. */
            results?: components["schemas"]["item"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A copy of a book that a store has for sale. */
        "item.patch": {
            /** @description The path of the book. It is not checked, and outlives the book's deletion. */
            book?: string | null;
            /** @description The state of the copy, such as `new` or `worn`. */
            condition?: string | null;
            /** @description The price that the store asks. */
            price?: number | null;
            /** @description The path of the item: `stores/{store_id}/items/{item_id}`. */
            readonly path?: string;
            /** @description A UUID that tells this item from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the item was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the item last changed.
             */
            readonly update_time?: string;
            /** @description Changes whenever the item does. Send it as `If-Match` to guard a write. In a request body it is ignored, even if it is stale. */
            readonly etag?: string;
        };
        /** @description An item in the trash, as it was when it was deleted. */
        "deleted-item": {
            /** @description The path of the book. It is not checked, and outlives the book's deletion. */
            readonly book?: string;
            /** @description The state of the copy, such as `new` or `worn`. */
            readonly condition?: string;
            /**
             * Format: double
             * @description The price that the store asks.
             */
            readonly price?: number;
            /** @description The path of the deletion: `stores/{store_id}/deleted-items/{deleted_item_id}`. Once the same ID is deleted again, it ends in `.` and the `deletion_id`. */
            readonly path?: string;
            /** @description A UUID that tells this item from any other that had its ID. Undelete keeps it. */
            readonly uid?: string;
            /**
             * Format: date-time
             * @description When the item was created.
             */
            readonly create_time?: string;
            /**
             * Format: date-time
             * @description When the item last changed.
             */
            readonly update_time?: string;
            /** @description Identifies this deletion. Send it as `If-Match` to restore or erase no other. */
            readonly etag?: string;
            /** @description The path that the item had, and gets back when it is undeleted. */
            readonly original_path?: string;
            /** @description Tells this deletion from the others of the same ID. */
            readonly deletion_id?: string;
            /**
             * Format: date-time
             * @description When the item was deleted.
             */
            readonly delete_time?: string;
            /**
             * Format: date-time
             * @description When the item is gone for good.
             */
            readonly expire_time?: string;
            /** @description The subject of the token that deleted it. Empty without authentication. */
            readonly deleter?: string;
        };
        /** @description A page of deleted items. */
        ListDeletedItemsResponse: {
            /** @description The deleted items on this page. */
            results?: components["schemas"]["deleted-item"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description An item as it was after its creation or one of its changes. */
        "item-revision": {
            /** @description The item at that time. */
            readonly resource?: components["schemas"]["item"];
            /** @description Other IDs of this revision: `latest` for the newest. */
            readonly aliases?: string[];
            /** @description The path of the revision: `stores/{store_id}/items/{item_id}/revisions/{item_revision_id}`. */
            readonly path?: string;
            /**
             * Format: date-time
             * @description When the revision was made.
             */
            readonly create_time?: string;
        };
        /** @description A page of item revisions. */
        ListItemRevisionsResponse: {
            /** @description The item revisions on this page. */
            results?: components["schemas"]["item-revision"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A page of operations. */
        "aep.api.ListOperationsResponse": {
            /** @description The operations, newest first. */
            operations?: components["schemas"]["operation"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A page of the trash. */
        "undelete.v1.ListTrashResponse": {
            /** @description The deletions on this page. */
            results?: components["schemas"]["trash-entry"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description One deletion of a resource of any type. */
        "trash-entry": {
            /** @description The path of the entry: `trash/{trash_entry_id}`. It names this one deletion for ever. */
            readonly path?: string;
            /** @description The type of the resource, such as `bookstore.example.com/book`. */
            resource_type?: string;
            /** @description Where the resource would come back. */
            original_path?: string;
            /** @description Tells the resource from any other that had its ID. */
            uid?: string;
            /** @description Tells this deletion from the others of the same ID. */
            deletion_id?: string;
            /**
             * Format: date-time
             * @description When the resource was deleted.
             */
            delete_time?: string;
            /**
             * Format: date-time
             * @description When the deletion expires.
             */
            expire_time?: string;
            /** @description The subject of the token that deleted it. Empty without authentication. */
            deleter?: string;
            /** @description The `path` of its nearest deleted ancestor, which has to come back first. Empty if there is none. */
            blocked_by?: string;
            /**
             * Format: int32
             * @description How many live children it had when it was deleted.
             */
            child_count?: number;
            /** @description The resource as it was. */
            resource?: {
                "@type"?: string;
            } & {
                [key: string]: unknown;
            };
            /**
             * Format: date-time
             * @description When it is gone for good: `expire_time`, or that of a deleted ancestor if it is sooner.
             */
            effective_expire_time?: string;
            /** @description Whether another resource of the same parent has its ID now. */
            id_in_use?: boolean;
            /** @description That other resource. Only GetTrashEntry gives it, and only to a caller who may read it. */
            live_resource?: {
                "@type"?: string;
            } & {
                [key: string]: unknown;
            };
        };
        /** @description A page of what is inside a deletion. */
        "undelete.v1.ListTrashContentsResponse": {
            /** @description The children, by type and then by ID. One that was deleted before is an entry of its own. */
            results?: components["schemas"]["trash-content"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description A resource that went to the trash with an ancestor, and returns with it. */
        "trash-content": {
            /** @description The type of the resource, such as `bookstore.example.com/book`. */
            resource_type?: string;
            /** @description Where the resource would come back. */
            original_path?: string;
            /**
             * Format: int32
             * @description How many children it has of its own.
             */
            child_count?: number;
            /** @description The resource as it was. */
            resource?: {
                "@type"?: string;
            } & {
                [key: string]: unknown;
            };
        };
        /** @description What a search has found so far. */
        "undelete.v1.SearchTrashResponse": {
            /** @description The matches, parents' types first. */
            results?: components["schemas"]["undelete.v1.SearchTrashResponse.Match"][];
            /** @description Goes on with the search. Empty once all of the trash is searched. */
            next_page_token?: string;
            /** @description Whether the page ended because the search had taken a few seconds. It may then be empty. */
            stopped_early?: boolean;
        };
        /** @description One resource. */
        "undelete.v1.SearchTrashResponse.Match": {
            /** @description The resource, and where it would come back. */
            content?: components["schemas"]["trash-content"];
            /** @description The deletion that brings it back: its own, or that of the ancestor that it went with. */
            entry?: components["schemas"]["trash-entry"];
        };
        /** @description How many deletions match a filter. */
        "undelete.v1.TrashSummary": {
            /**
             * Format: int32
             * @description How many deletions match.
             */
            total_count?: number;
            /** @description The types that have any, parents before their children. */
            by_type?: components["schemas"]["undelete.v1.TrashSummary.TypeCount"][];
            /** @description The 100 deleters with the most, in that order. */
            by_deleter?: components["schemas"]["undelete.v1.TrashSummary.DeleterCount"][];
            /** @description The spans that have any, oldest first. At most 120 spans cover all the matches. */
            by_time?: components["schemas"]["undelete.v1.TrashSummary.TimeCount"][];
            /**
             * @description The length of each span: a round one, of a second or more.
             * @example 30s
             */
            interval?: string;
            /**
             * Format: date-time
             * @description The `delete_time` of the oldest match.
             */
            oldest_delete_time?: string;
            /**
             * Format: date-time
             * @description The `delete_time` of the newest match.
             */
            newest_delete_time?: string;
            /** @description The moment of the count, in an opaque form that depends on no clock. To change only what was counted, send it with the change, and add `delete_time <= newest_delete_time` to the filter. */
            as_of?: string;
        };
        /** @description The deletions of one type. */
        "undelete.v1.TrashSummary.TypeCount": {
            /** @description The type. */
            resource_type?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description The deletions by one caller. */
        "undelete.v1.TrashSummary.DeleterCount": {
            /** @description The subject of the caller's token. Empty without authentication. */
            deleter?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description The deletions in one span of time. */
        "undelete.v1.TrashSummary.TimeCount": {
            /**
             * Format: date-time
             * @description The start of the span, which lasts for `interval`.
             */
            start_time?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description What a client needs to know before it offers the trash to a person. */
        "undelete.v1.TrashDescription": {
            /** @description The API's short name, such as `bookstore`. Its scopes start with it. */
            api?: string;
            /** @description The types, parents before their children. */
            resource_types?: components["schemas"]["undelete.v1.TrashDescription.ResourceType"][];
            /** @description The subject of the caller's token. Empty without authentication. */
            caller?: string;
            /** @description Which of `read`, `write`, `restore` and `purge` the caller has. */
            scopes?: string[];
            /**
             * Format: date-time
             * @description The time by the database's clock, which is the one that stamps and expires deletions.
             */
            read_time?: string;
            /** @description The resource that the caller is confined to, such as `publishers/acme`. Empty if it sees all. */
            tenant?: string;
        };
        /** @description A type of resource that can be in the trash. */
        "undelete.v1.TrashDescription.ResourceType": {
            /** @description Such as `bookstore.example.com/book`. */
            resource_type?: string;
            /** @description Such as `book`. */
            singular?: string;
            /** @description Such as `books`. */
            plural?: string;
            /** @description Such as `publishers/{publisher_id}/books/{book_id}`. */
            pattern?: string;
        };
        /** @description The progress of a restore. */
        "undelete.v1.RestoreTrashMetadata": {
            /** @description The filter of the request. */
            filter?: string;
            /** @description Whether this is only a preview. */
            validate_only?: boolean;
            /**
             * Format: int32
             * @description How many deletions matched when the work began.
             */
            total_count?: number;
            /**
             * Format: int32
             * @description How many of them are dealt with.
             */
            processed_count?: number;
            /**
             * Format: int32
             * @description How many are restored so far.
             */
            restored_count?: number;
            /**
             * Format: int32
             * @description How many are conflicts so far.
             */
            conflict_count?: number;
            /**
             * Format: int32
             * @description How many are blocked so far.
             */
            blocked_count?: number;
        };
        /** @description The outcome of a restore. Every match is restored, a conflict or blocked. */
        "undelete.v1.RestoreTrashResult": {
            /**
             * Format: int32
             * @description How many deletions were restored, the swapped and the renamed ones among them.
             */
            restored_count?: number;
            /**
             * Format: int32
             * @description How many stay in the trash because their ID is taken.
             */
            conflict_count?: number;
            /**
             * Format: int32
             * @description How many stay in the trash because an ancestor does.
             */
            blocked_count?: number;
            /**
             * Format: int32
             * @description How many live resources went to the trash to make room.
             */
            swapped_count?: number;
            /**
             * Format: int32
             * @description How many came back under another ID.
             */
            renamed_count?: number;
            /** @description The first 1000 conflicts. */
            conflicts?: components["schemas"]["undelete.v1.RestoreTrashResult.Conflict"][];
            /** @description The first 1000 blocked deletions. */
            blocked?: components["schemas"]["undelete.v1.RestoreTrashResult.Blocked"][];
            /** @description The first 1000 renamed resources. */
            renamed?: components["schemas"]["undelete.v1.RestoreTrashResult.Renamed"][];
        };
        /** @description A deletion that stays in the trash, because its ID is taken. */
        "undelete.v1.RestoreTrashResult.Conflict": {
            /** @description The path of the entry. */
            path?: string;
            /** @description Where it would have come back. */
            original_path?: string;
            /** @description Whether a newer deletion of the same ID matched too. Only the newest is restored. */
            superseded?: boolean;
            /** @description If a rule refused it: the reason of that error, such as `DUPLICATE_VALUE`. */
            reason?: string;
            /** @description If a rule refused it: what that error said. */
            detail?: string;
        };
        /** @description A deletion that stays in the trash, because an ancestor does. */
        "undelete.v1.RestoreTrashResult.Blocked": {
            /** @description The path of the entry. */
            path?: string;
            /** @description Where it would have come back. */
            original_path?: string;
            /** @description The path of the ancestor's entry. Empty if that ancestor is yet to be deleted, by a swap in a preview, or was deleted only while the work ran. */
            blocked_by?: string;
        };
        /** @description A resource that came back under another ID. */
        "undelete.v1.RestoreTrashResult.Renamed": {
            /** @description Where it was. */
            original_path?: string;
            /** @description Where it is now. */
            path?: string;
        };
        /** @description The progress of an extension. */
        "undelete.v1.ExtendTrashMetadata": {
            /** @description The filter of the request. */
            filter?: string;
            /** @description Whether this is only a preview. */
            validate_only?: boolean;
            /**
             * Format: int32
             * @description How many deletions matched when the work began.
             */
            total_count?: number;
            /**
             * Format: int32
             * @description How many of them are dealt with.
             */
            processed_count?: number;
            /**
             * Format: int32
             * @description How many deletions are extended so far.
             */
            extended_count?: number;
        };
        /** @description The outcome of an extension. */
        "undelete.v1.ExtendTrashResult": {
            /**
             * Format: int32
             * @description How many deletions got the new `expire_time`, ancestors among them.
             */
            extended_count?: number;
        };
        /** @description The progress of an erasure. */
        "undelete.v1.EraseTrashMetadata": {
            /** @description The filter of the request. */
            filter?: string;
            /** @description Whether the deletions are only counted. */
            validate_only?: boolean;
            /**
             * Format: int32
             * @description How many deletions matched when the work began.
             */
            total_count?: number;
            /**
             * Format: int32
             * @description How many of them are dealt with.
             */
            processed_count?: number;
            /**
             * Format: int32
             * @description How many deletions are erased so far.
             */
            erased_count?: number;
        };
        /** @description The outcome of an erasure. */
        "undelete.v1.EraseTrashResult": {
            /**
             * Format: int32
             * @description How many deletions were erased, or would be. Those under an erased one count too.
             */
            erased_count?: number;
            /** @description Whether it really happened. */
            erased?: boolean;
            /**
             * Format: int32
             * @description How many a rule refused. A call that only counts runs no rule.
             */
            conflict_count?: number;
            /** @description The first 1000 of those. */
            conflicts?: components["schemas"]["undelete.v1.EraseTrashResult.Conflict"][];
        };
        /** @description A deletion that stays in the trash, because a rule of the API refused to let it go. */
        "undelete.v1.EraseTrashResult.Conflict": {
            /** @description The path of the entry. */
            path?: string;
            /** @description Where it was. */
            original_path?: string;
            /** @description The reason of the rule's error. */
            reason?: string;
            /** @description What that error said. */
            detail?: string;
        };
        /** @description A page of the history. */
        "undelete.v1.ListChangesResponse": {
            /** @description The changes on this page. */
            results?: components["schemas"]["change"][];
            /** @description Gets the next page. Empty exactly on the last page. */
            next_page_token?: string;
        };
        /** @description One change of one resource. What goes or returns with an ancestor has no change of its own. */
        change: {
            /** @description The path of the change: `history/{change_id}`. */
            readonly path?: string;
            /**
             * @description What happened.
             * @enum {string}
             */
            kind?: "KIND_UNSPECIFIED" | "CREATE" | "UPDATE" | "DELETE" | "UNDELETE" | "MOVE" | "ERASE";
            /** @description The type of the resource, such as `bookstore.example.com/book`. */
            resource_type?: string;
            /** @description Tells the resource from any other that had its ID. It stays the same through a move. */
            uid?: string;
            /** @description Where the resource was then. For a move, where it went. */
            resource_path?: string;
            /** @description Where it came from, for a move, or for an undelete under another ID. */
            previous_path?: string;
            /**
             * Format: date-time
             * @description When it happened.
             */
            change_time?: string;
            /** @description The subject of the caller's token. Empty without authentication, and for an expiry. */
            actor?: string;
            /** @description The `x-request-id` of the call. */
            request_id?: string;
            /** @description The path of the restore, erasure or undo that made it, if one did. */
            operation?: string;
            /** @description What an update changed. Empty once the resource is gone for good. */
            fields?: components["schemas"]["undelete.v1.Change.Field"][];
            /** @description The names in `fields`, and those of the messages and maps that they are in. */
            field_names?: string[];
            /** @description The resource that was created or undeleted. Only listeners get it. */
            resource?: {
                "@type"?: string;
            } & {
                [key: string]: unknown;
            };
        };
        /** @description A value that an update changed. A list is one value. Each field of a message, and each entry of a map or a `Struct`, is one of its own. */
        "undelete.v1.Change.Field": {
            /** @description Such as `price`, `address.city` or `labels.team`. */
            name?: string;
            /** @description The earlier value, as JSON has it. Absent if it was unset, or is input-only. */
            before?: unknown;
            /** @description The new value, likewise. */
            after?: unknown;
            /** @description Whether the values are left out, because the field is input-only. */
            hidden?: boolean;
        };
        /** @description How many changes match a filter. */
        "undelete.v1.ChangeSummary": {
            /**
             * Format: int32
             * @description How many changes match.
             */
            total_count?: number;
            /** @description The kinds that have any. */
            by_kind?: components["schemas"]["undelete.v1.ChangeSummary.KindCount"][];
            /** @description The types that have any, parents before their children. */
            by_type?: components["schemas"]["undelete.v1.ChangeSummary.TypeCount"][];
            /** @description The 100 actors with the most, in that order. */
            by_actor?: components["schemas"]["undelete.v1.ChangeSummary.ActorCount"][];
            /** @description The 100 fields with the most, in that order. */
            by_field?: components["schemas"]["undelete.v1.ChangeSummary.FieldCount"][];
            /** @description The spans that have any, oldest first. At most 120 spans cover all the matches. */
            by_time?: components["schemas"]["undelete.v1.ChangeSummary.TimeCount"][];
            /**
             * @description The length of each span: a round one, of a second or more.
             * @example 30s
             */
            interval?: string;
            /**
             * Format: date-time
             * @description The `change_time` of the oldest match.
             */
            oldest_change_time?: string;
            /**
             * Format: date-time
             * @description The `change_time` of the newest match.
             */
            newest_change_time?: string;
            /** @description The moment of the count, in an opaque form. To undo only what was counted, send it along. */
            as_of?: string;
        };
        /** @description The changes of one kind. */
        "undelete.v1.ChangeSummary.KindCount": {
            /**
             * @description The kind.
             * @enum {string}
             */
            kind?: "KIND_UNSPECIFIED" | "CREATE" | "UPDATE" | "DELETE" | "UNDELETE" | "MOVE" | "ERASE";
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description The changes of one type of resource. */
        "undelete.v1.ChangeSummary.TypeCount": {
            /** @description The type. */
            resource_type?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description The changes by one caller. */
        "undelete.v1.ChangeSummary.ActorCount": {
            /** @description The subject of the caller's token. */
            actor?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description The updates of one field, in resources of any type. */
        "undelete.v1.ChangeSummary.FieldCount": {
            /** @description Its name. A map counts as a whole. */
            field?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
        };
        /** @description The changes in one span of time. */
        "undelete.v1.ChangeSummary.TimeCount": {
            /**
             * Format: date-time
             * @description The start of the span, which lasts for `interval`.
             */
            start_time?: string;
            /**
             * Format: int32
             * @description How many.
             */
            count?: number;
            /** @description How many of each kind. */
            by_kind?: components["schemas"]["undelete.v1.ChangeSummary.KindCount"][];
        };
        /** @description What a client needs to know before it offers the history to a person. */
        "undelete.v1.HistoryDescription": {
            /** @description Every type of resource in the caller's reach, parents before their children. */
            resource_types?: components["schemas"]["undelete.v1.TrashDescription.ResourceType"][];
            /**
             * Format: date-time
             * @description No change before this time is known.
             */
            begin_time?: string;
            /**
             * @description How long a change is kept. Zero if the server keeps none.
             * @example 30s
             */
            retention?: string;
        };
        /** @description The progress of an undo. */
        "undelete.v1.UndoChangesMetadata": {
            /** @description The filter of the request. */
            filter?: string;
            /** @description Whether this is only a preview. */
            validate_only?: boolean;
            /**
             * Format: int32
             * @description How many changes matched when the work began.
             */
            total_count?: number;
            /**
             * Format: int32
             * @description How many of them are dealt with.
             */
            processed_count?: number;
            /**
             * Format: int32
             * @description How many are undone so far.
             */
            undone_count?: number;
            /**
             * Format: int32
             * @description How many are conflicts so far.
             */
            conflict_count?: number;
            /**
             * Format: int32
             * @description How many are lost so far.
             */
            lost_count?: number;
        };
        /** @description The outcome of an undo. Every match is undone, a conflict or lost. */
        "undelete.v1.UndoChangesResult": {
            /**
             * Format: int32
             * @description How many changes were taken back, or had no effect left.
             */
            undone_count?: number;
            /**
             * Format: int32
             * @description How many stay, in whole or in part, because of a later change or a rule.
             */
            conflict_count?: number;
            /**
             * Format: int32
             * @description How many can never be undone, because something was erased.
             */
            lost_count?: number;
            /** @description The first 1000 conflicts. */
            conflicts?: components["schemas"]["undelete.v1.UndoChangesResult.Left"][];
            /** @description The first 1000 lost changes. */
            losses?: components["schemas"]["undelete.v1.UndoChangesResult.Left"][];
        };
        /** @description A change that was not undone, or not in full. */
        "undelete.v1.UndoChangesResult.Left": {
            /** @description The path of the change. */
            path?: string;
            /**
             * @description Its kind.
             * @enum {string}
             */
            kind?: "KIND_UNSPECIFIED" | "CREATE" | "UPDATE" | "DELETE" | "UNDELETE" | "MOVE" | "ERASE";
            /** @description Where its resource was then. */
            resource_path?: string;
            /** @description For programs, such as `CHANGED_SINCE`. If a rule refused it, the reason of that error. */
            reason?: string;
            /** @description For people. */
            detail?: string;
            /** @description Those of its fields that a later change has set. */
            field_names?: string[];
        };
    };
    responses: {
        /** @description An error. */
        problem: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                "application/problem+json": components["schemas"]["problem"];
            };
        };
    };
    parameters: {
        /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
        "If-Match": string;
        /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
        "If-None-Match": string;
        /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
        "Idempotency-Key": string;
    };
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    ListPublishers: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `description.contains("poetry")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of publishers. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListPublishersResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CreatePublisher: {
        parameters: {
            query?: {
                /** @description The ID: 1 to 63 lowercase letters, digits and inner hyphens. If empty, the server makes one. */
                id?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["publisher"];
            };
        };
        responses: {
            /** @description A company that publishes books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetPublisher: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A company that publishes books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ApplyPublisher: {
        parameters: {
            query?: {
                /** @description The fields to set. If unset: all of them, or over HTTP those in the body. */
                update_mask?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["publisher"];
            };
        };
        responses: {
            /** @description A company that publishes books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher"];
                };
            };
            /** @description Created. */
            201: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    DeletePublisher: {
        parameters: {
            query?: {
                /** @description Deletes the publisher even if it has live books. They vanish and return with it. */
                force?: boolean;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    /** @description The path of this deletion, for a caller who may see the trash. */
                    "Deleted-Path"?: string;
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    UpdatePublisher: {
        parameters: {
            query?: {
                /** @description The fields to change, or `*` for all. If unset: the populated fields, or over HTTP those in the body. */
                update_mask?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        /**
         * @description Only the fields to change; `null` clears one.
         *
         *     - `description`: Who the publisher is, in any words.
         */
        requestBody: {
            content: {
                /** @example {} */
                "application/merge-patch+json": components["schemas"]["publisher.patch"];
                /** @example {} */
                "application/json": components["schemas"]["publisher.patch"];
            };
        };
        responses: {
            /** @description A company that publishes books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    InspectPublisher: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Whether an ID is in use, in the trash, or unknown. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.Inspection"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    PurgePublisher: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `force`: Erases the publisher even if it has live books.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Erases the publisher even if it has live books. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": Record<string, never>;
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetDeletedPublisher: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the deleted publisher. */
                deleted_publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A publisher in the trash, as it was when it was deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["deleted-publisher"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteDeletedPublisher: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the deleted publisher. */
                deleted_publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ListDeletedPublishers: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `delete_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of deleted publishers. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDeletedPublishersResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UndeleteDeletedPublisher: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the deleted publisher. */
                deleted_publisher_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `id`: Restores the publisher under this ID instead of its own.
         *     - `force`: If a live publisher has the ID, moves that one to the trash to make room.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Restores the publisher under this ID instead of its own. */
                    id?: string;
                    /** @description If a live publisher has the ID, moves that one to the trash to make room. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A company that publishes books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    BulkUndeleteDeletedPublishers: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        /**
         * @description - `filter`: A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored.
         *     - `validate_only`: Returns the counts and conflicts that the real call would end with, and changes nothing.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored. */
                    filter: string;
                    /** @description Returns the counts and conflicts that the real call would end with, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetPublisherRevision: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the publisher revision. */
                publisher_revision_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A publisher as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListPublisherRevisions: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `create_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of publisher revisions. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListPublisherRevisionsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    RollbackPublisher: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the publisher revision. */
                publisher_revision_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A publisher as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["publisher-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListBooks: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `published && price < 2000`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of books. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListBooksResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CreateBook: {
        parameters: {
            query?: {
                /** @description The ID: 1 to 63 lowercase letters, digits and inner hyphens. If empty, the server makes one. */
                id?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["book"];
            };
        };
        responses: {
            /** @description A title that a publisher puts out. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A title that a publisher puts out. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ApplyBook: {
        parameters: {
            query?: {
                /** @description The fields to set. If unset: all of them, or over HTTP those in the body. */
                update_mask?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["book"];
            };
        };
        responses: {
            /** @description A title that a publisher puts out. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book"];
                };
            };
            /** @description Created. */
            201: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteBook: {
        parameters: {
            query?: {
                /** @description Deletes the book even if it has live editions. They vanish and return with it. */
                force?: boolean;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    /** @description The path of this deletion, for a caller who may see the trash. */
                    "Deleted-Path"?: string;
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    UpdateBook: {
        parameters: {
            query?: {
                /** @description The fields to change, or `*` for all. If unset: the populated fields, or over HTTP those in the body. */
                update_mask?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        /**
         * @description Only the fields to change; `null` clears one.
         *
         *     - `isbn`: The book's ISBNs.
         *     - `price`: The list price, in the smallest unit of the currency.
         *     - `published`: Whether the book is out yet.
         *     - `edition`: The number of the current edition.
         *     - `author`: The authors, in the order of the title page.
         *     - `title`: The title.
         */
        requestBody: {
            content: {
                /** @example {} */
                "application/merge-patch+json": components["schemas"]["book.patch"];
                /** @example {} */
                "application/json": components["schemas"]["book.patch"];
            };
        };
        responses: {
            /** @description A title that a publisher puts out. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    InspectBook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Whether an ID is in use, in the trash, or unknown. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.Inspection"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    PurgeBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `force`: Erases the book even if it has live editions.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Erases the book even if it has live editions. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": Record<string, never>;
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ArchiveBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UnarchiveBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetDeletedBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the deleted book. */
                deleted_book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A book in the trash, as it was when it was deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["deleted-book"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteDeletedBook: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the deleted book. */
                deleted_book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ListDeletedBooks: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `delete_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of deleted books. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDeletedBooksResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UndeleteDeletedBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the deleted book. */
                deleted_book_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `id`: Restores the book under this ID instead of its own.
         *     - `force`: If a live book has the ID, moves that one to the trash to make room.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Restores the book under this ID instead of its own. */
                    id?: string;
                    /** @description If a live book has the ID, moves that one to the trash to make room. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A title that a publisher puts out. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    BulkUndeleteDeletedBooks: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `filter`: A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored.
         *     - `validate_only`: Returns the counts and conflicts that the real call would end with, and changes nothing.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored. */
                    filter: string;
                    /** @description Returns the counts and conflicts that the real call would end with, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetBookRevision: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the book revision. */
                book_revision_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A book as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListBookRevisions: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `create_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of book revisions. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListBookRevisionsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    RollbackBook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the book revision. */
                book_revision_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A book as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListBookEditions: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `display_name.startsWith("First")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of book editions. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListBookEditionsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CreateBookEdition: {
        parameters: {
            query?: {
                /** @description The ID: 1 to 63 lowercase letters, digits and inner hyphens. If empty, the server makes one. */
                id?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["book-edition"];
            };
        };
        responses: {
            /** @description One printing or format of a book. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book-edition"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetBookEdition: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the book edition. */
                book_edition_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description One printing or format of a book. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book-edition"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteBookEdition: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the book edition. */
                book_edition_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    /** @description The path of this deletion, for a caller who may see the trash. */
                    "Deleted-Path"?: string;
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    InspectBookEdition: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the book edition. */
                book_edition_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Whether an ID is in use, in the trash, or unknown. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.Inspection"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    PurgeBookEdition: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the book edition. */
                book_edition_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": Record<string, never>;
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetDeletedBookEdition: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the deleted book edition. */
                deleted_book_edition_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A book edition in the trash, as it was when it was deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["deleted-book-edition"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteDeletedBookEdition: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the deleted book edition. */
                deleted_book_edition_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ListDeletedBookEditions: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `delete_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of deleted book editions. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDeletedBookEditionsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UndeleteDeletedBookEdition: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
                /** @description The ID of the deleted book edition. */
                deleted_book_edition_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `id`: Restores the book edition under this ID instead of its own.
         *     - `force`: If a live book edition has the ID, moves that one to the trash to make room.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Restores the book edition under this ID instead of its own. */
                    id?: string;
                    /** @description If a live book edition has the ID, moves that one to the trash to make room. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description One printing or format of a book. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["book-edition"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    BulkUndeleteDeletedBookEditions: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the publisher. */
                publisher_id: string;
                /** @description The ID of the book. */
                book_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `filter`: A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored.
         *     - `validate_only`: Returns the counts and conflicts that the real call would end with, and changes nothing.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored. */
                    filter: string;
                    /** @description Returns the counts and conflicts that the real call would end with, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListIsbns: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `path == "isbns/9780141439587"`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of ISBNs. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListIsbnsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CreateIsbn: {
        parameters: {
            query?: {
                /** @description The ID: 1 to 63 lowercase letters, digits and inner hyphens. If empty, the server makes one. */
                id?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["isbn"];
            };
        };
        responses: {
            /** @description A registered ISBN. The number is its ID, and it is never deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["isbn"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetIsbn: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the isbn. */
                isbn_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A registered ISBN. The number is its ID, and it is never deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["isbn"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ListStores: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `name.startsWith("The")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of stores. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListStoresResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CreateStore: {
        parameters: {
            query?: {
                /** @description The ID: 1 to 63 lowercase letters, digits and inner hyphens. If empty, the server makes one. */
                id?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["store"];
            };
        };
        responses: {
            /** @description A shop that sells books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["store"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetStore: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A shop that sells books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["store"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteStore: {
        parameters: {
            query?: {
                /** @description Deletes the store even if it has live items. They vanish and return with it. */
                force?: boolean;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    /** @description The path of this deletion, for a caller who may see the trash. */
                    "Deleted-Path"?: string;
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    UpdateStore: {
        parameters: {
            query?: {
                /** @description The fields to change, or `*` for all. If unset: the populated fields, or over HTTP those in the body. */
                update_mask?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        /**
         * @description Only the fields to change; `null` clears one.
         *
         *     - `name`: The name above the door.
         *     - `description`: What the store is like, in any words.
         */
        requestBody: {
            content: {
                /** @example {} */
                "application/merge-patch+json": components["schemas"]["store.patch"];
                /** @example {} */
                "application/json": components["schemas"]["store.patch"];
            };
        };
        responses: {
            /** @description A shop that sells books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["store"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    InspectStore: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Whether an ID is in use, in the trash, or unknown. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.Inspection"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    PurgeStore: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `force`: Erases the store even if it has live items.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Erases the store even if it has live items. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": Record<string, never>;
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetDeletedStore: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the deleted store. */
                deleted_store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A store in the trash, as it was when it was deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["deleted-store"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteDeletedStore: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the deleted store. */
                deleted_store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ListDeletedStores: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `delete_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of deleted stores. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDeletedStoresResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UndeleteDeletedStore: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the deleted store. */
                deleted_store_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `id`: Restores the store under this ID instead of its own.
         *     - `force`: If a live store has the ID, moves that one to the trash to make room.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Restores the store under this ID instead of its own. */
                    id?: string;
                    /** @description If a live store has the ID, moves that one to the trash to make room. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A shop that sells books. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["store"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    BulkUndeleteDeletedStores: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        /**
         * @description - `filter`: A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored.
         *     - `validate_only`: Returns the counts and conflicts that the real call would end with, and changes nothing.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored. */
                    filter: string;
                    /** @description Returns the counts and conflicts that the real call would end with, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetStoreRevision: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the store revision. */
                store_revision_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A store as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["store-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListStoreRevisions: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `create_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of store revisions. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListStoreRevisionsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    RollbackStore: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the store revision. */
                store_revision_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A store as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["store-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListItems: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `condition == "new" && price < 9.5`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of items. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListItemsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CreateItem: {
        parameters: {
            query?: {
                /** @description The ID: 1 to 63 lowercase letters, digits and inner hyphens. If empty, the server makes one. */
                id?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["item"];
            };
        };
        responses: {
            /** @description A copy of a book that a store has for sale. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["item"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetItem: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A copy of a book that a store has for sale. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["item"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteItem: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    /** @description The path of this deletion, for a caller who may see the trash. */
                    "Deleted-Path"?: string;
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    UpdateItem: {
        parameters: {
            query?: {
                /** @description The fields to change, or `*` for all. If unset: the populated fields, or over HTTP those in the body. */
                update_mask?: string;
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        /**
         * @description Only the fields to change; `null` clears one.
         *
         *     - `book`: The path of the book. It is not checked, and outlives the book's deletion.
         *     - `condition`: The state of the copy, such as `new` or `worn`.
         *     - `price`: The price that the store asks.
         */
        requestBody: {
            content: {
                /** @example {} */
                "application/merge-patch+json": components["schemas"]["item.patch"];
                /** @example {} */
                "application/json": components["schemas"]["item.patch"];
            };
        };
        responses: {
            /** @description A copy of a book that a store has for sale. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["item"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    InspectItem: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Whether an ID is in use, in the trash, or unknown. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.Inspection"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    PurgeItem: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": Record<string, never>;
                };
            };
            default: components["responses"]["problem"];
        };
    };
    MoveItem: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `target_store`: The store to move it to: `stores/{store_id}`.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "target_store": "stores/example"
                 *     }
                 */
                "application/json": {
                    /** @description The store to move it to: `stores/{store_id}`. */
                    target_store: string;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetDeletedItem: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the deleted item. */
                deleted_item_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description An item in the trash, as it was when it was deleted. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["deleted-item"];
                };
            };
            /** @description `If-None-Match` has the etag. */
            304: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    DeleteDeletedItem: {
        parameters: {
            query?: {
                /** @description Gives the answer that the real call would give, and changes nothing. */
                validate_only?: boolean;
            };
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the deleted item. */
                deleted_item_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            default: components["responses"]["problem"];
        };
    };
    ListDeletedItems: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `delete_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of deleted items. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDeletedItemsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UndeleteDeletedItem: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the deleted item. */
                deleted_item_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `id`: Restores the item under this ID instead of its own.
         *     - `force`: If a live item has the ID, moves that one to the trash to make room.
         *     - `validate_only`: Gives the answer that the real call would give, and changes nothing.
         */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Restores the item under this ID instead of its own. */
                    id?: string;
                    /** @description If a live item has the ID, moves that one to the trash to make room. */
                    force?: boolean;
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description A copy of a book that a store has for sale. */
            200: {
                headers: {
                    /** @description The resource's `etag`. */
                    ETag?: string;
                    /** @description The URL of the resource. */
                    Location?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["item"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    BulkUndeleteDeletedItems: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
            };
            cookie?: never;
        };
        /**
         * @description - `filter`: A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored.
         *     - `validate_only`: Returns the counts and conflicts that the real call would end with, and changes nothing.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description A CEL expression that picks the deletions, as in List. Of an ID that matches more than once, the newest match is restored. */
                    filter: string;
                    /** @description Returns the counts and conflicts that the real call would end with, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetItemRevision: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
                /** @description The ID of the item revision. */
                item_revision_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description An item as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["item-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListItemRevisions: {
        parameters: {
            query?: {
                /** @description The `next_page_token` of the page before. Keep `parent`, `filter` and `order_by` as they were. */
                page_token?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description A CEL expression that results must satisfy, such as `create_time > timestamp("2030-01-31T14:00:00Z")`. */
                filter?: string;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of item revisions. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListItemRevisionsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    RollbackItem: {
        parameters: {
            query?: never;
            header?: {
                /** @description Go ahead only if the target has one of these etags, or with `*` if it exists. */
                "If-Match"?: components["parameters"]["If-Match"];
                /** @description Go ahead only if the target has none of these etags, or with `*` if it does not exist. */
                "If-None-Match"?: components["parameters"]["If-None-Match"];
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path: {
                /** @description The ID of the store. */
                store_id: string;
                /** @description The ID of the item. */
                item_id: string;
                /** @description The ID of the item revision. */
                item_revision_id: string;
            };
            cookie?: never;
        };
        /** @description - `validate_only`: Gives the answer that the real call would give, and changes nothing. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /** @description Gives the answer that the real call would give, and changes nothing. */
                    validate_only?: boolean;
                };
            };
        };
        responses: {
            /** @description An item as it was after its creation or one of its changes. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["item-revision"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetOperation: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the operation. */
                operation_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListOperations: {
        parameters: {
            query?: {
                /** @description A CEL expression, such as `!done` or `has(error)`. It cannot look inside an `Any`. */
                filter?: string;
                /** @description The most operations to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description The `next_page_token` of the page before. */
                page_token?: string;
                /** @description How many operations to pass over, counted from the page token if there is one. */
                skip?: number;
                /** @description Fields to sort by, separated by commas; `-` before a field sorts it descending. */
                order_by?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of operations. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["aep.api.ListOperationsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    WaitOperation: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the operation. */
                operation_id: string;
            };
            cookie?: never;
        };
        /** @description - `timeout`: The longest wait. Without it, the wait ends shortly before the call's deadline. */
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": {
                    /**
                     * @description The longest wait. Without it, the wait ends shortly before the call's deadline.
                     * @example 30s
                     */
                    timeout?: string;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    CancelOperation: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the operation. */
                operation_id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                /** @example {} */
                "application/json": Record<string, never>;
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": Record<string, never>;
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListTrash: {
        parameters: {
            query?: {
                /** @description A CEL expression on `path` (`==` and `in`), `resource_type`, `original_path`, `delete_time`, `expire_time` and `deleter`, such as `original_path.startsWith("publishers/acme/")`. */
                filter?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description The `next_page_token` of the page before. Keep `filter` as it was. */
                page_token?: string;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of the trash. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.ListTrashResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetTrashEntry: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the trash entry. */
                trash_entry_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description One deletion of a resource of any type. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["trash-entry"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListTrashContents: {
        parameters: {
            query?: {
                /** @description The `original_path` of the descendant whose children to list. If empty, the entry's own. */
                under?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description The `next_page_token` of the page before. Keep `under` as it was. */
                page_token?: string;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
            };
            header?: never;
            path: {
                /** @description The ID of the trash entry. */
                trash_entry_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of what is inside a deletion. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.ListTrashContentsResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    SearchTrash: {
        parameters: {
            query?: {
                /** @description Each word must be in the ID, `display_name`, `title`, `name` or `description`, in any case. */
                query?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description The `next_page_token` of the page before. Keep `query` as it was. */
                page_token?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description What a search has found so far. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.SearchTrashResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    SummarizeTrash: {
        parameters: {
            query?: {
                /** @description Picks the deletions, as in ListTrash. If empty, all of them. */
                filter?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description How many deletions match a filter. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.TrashSummary"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    DescribeTrash: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description What a client needs to know before it offers the trash to a person. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.TrashDescription"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    RestoreTrash: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        /**
         * @description - `filter`: Picks the deletions, as in ListTrash. `true` picks all of them.
         *     - `on_conflict`: What to do with a deletion whose ID is in use.
         *     - `validate_only`: Gives the counts that the real call would end with, and changes no resource. A preview that takes more than a few seconds goes on in its operation.
         *     - `as_of`: The `as_of` of a summary. Deletions made after that count are left alone.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description Picks the deletions, as in ListTrash. `true` picks all of them. */
                    filter: string;
                    /**
                     * @description What to do with a deletion whose ID is in use.
                     * @enum {string}
                     */
                    on_conflict?: "ON_CONFLICT_UNSPECIFIED" | "SKIP" | "SWAP" | "RENAME";
                    /** @description Gives the counts that the real call would end with, and changes no resource. A preview that takes more than a few seconds goes on in its operation. */
                    validate_only?: boolean;
                    /** @description The `as_of` of a summary. Deletions made after that count are left alone. */
                    as_of?: string;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ExtendTrash: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        /**
         * @description - `filter`: Picks the deletions, as in ListTrash. `true` picks all of them.
         *     - `expire_time`: The new `expire_time`, at most ten years ahead. A later one stays as it is.
         *     - `validate_only`: Gives the count that the real call would end with, and changes nothing.
         *     - `as_of`: The `as_of` of a summary. Deletions made after that count are left alone.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")",
                 *       "expire_time": "2030-04-01T00:00:00.000Z"
                 *     }
                 */
                "application/json": {
                    /** @description Picks the deletions, as in ListTrash. `true` picks all of them. */
                    filter: string;
                    /**
                     * Format: date-time
                     * @description The new `expire_time`, at most ten years ahead. A later one stays as it is.
                     */
                    expire_time: string;
                    /** @description Gives the count that the real call would end with, and changes nothing. */
                    validate_only?: boolean;
                    /** @description The `as_of` of a summary. Deletions made after that count are left alone. */
                    as_of?: string;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    EraseTrash: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        /**
         * @description - `filter`: Picks the deletions, as in ListTrash. `true` picks all of them.
         *     - `force`: Really erases them. Without it they are only counted.
         *     - `validate_only`: Only counts them, even with `force`.
         *     - `as_of`: The `as_of` of a summary. Deletions made after that count are left alone.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "original_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description Picks the deletions, as in ListTrash. `true` picks all of them. */
                    filter: string;
                    /** @description Really erases them. Without it they are only counted. */
                    force?: boolean;
                    /** @description Only counts them, even with `force`. */
                    validate_only?: boolean;
                    /** @description The `as_of` of a summary. Deletions made after that count are left alone. */
                    as_of?: string;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    ListChanges: {
        parameters: {
            query?: {
                /** @description A CEL expression that compares `kind`, `change_time` or a text field of a change with a literal, such as `actor == "cleanup" && "price" in field_names`. */
                filter?: string;
                /** @description The most results to return: 50 if unset, and never more than 1000. */
                max_page_size?: number;
                /** @description The `next_page_token` of the page before. Keep `filter` as it was. */
                page_token?: string;
                /** @description How many results to pass over, counted from the page token if there is one. */
                skip?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page of the history. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.ListChangesResponse"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    GetChange: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The ID of the change. */
                change_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description One change of one resource. What goes or returns with an ancestor has no change of its own. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["change"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    SummarizeChanges: {
        parameters: {
            query?: {
                /** @description Picks the changes, as in ListChanges. If empty, all of them. */
                filter?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description How many changes match a filter. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.ChangeSummary"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    DescribeHistory: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description What a client needs to know before it offers the history to a person. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["undelete.v1.HistoryDescription"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
    UndoChanges: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the call safe to retry: for 24 hours, the same key gives the first answer. */
                "Idempotency-Key"?: components["parameters"]["Idempotency-Key"];
            };
            path?: never;
            cookie?: never;
        };
        /**
         * @description - `filter`: Picks the changes, as in ListChanges. With only a time in it, the undo is a rewind.
         *     - `on_conflict`: What to do where a later change that does not match is in the way.
         *     - `validate_only`: Gives the counts that the real call would end with, and changes no resource. It runs none of the API's rules. A preview that takes more than a few seconds goes on in its operation.
         *     - `as_of`: The `as_of` of a summary. Changes made after that count are left alone.
         */
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "filter": "resource_path.endsWith(\"/example\")"
                 *     }
                 */
                "application/json": {
                    /** @description Picks the changes, as in ListChanges. With only a time in it, the undo is a rewind. */
                    filter: string;
                    /**
                     * @description What to do where a later change that does not match is in the way.
                     * @enum {string}
                     */
                    on_conflict?: "ON_CONFLICT_UNSPECIFIED" | "SKIP" | "OVERWRITE";
                    /** @description Gives the counts that the real call would end with, and changes no resource. It runs none of the API's rules. A preview that takes more than a few seconds goes on in its operation. */
                    validate_only?: boolean;
                    /** @description The `as_of` of a summary. Changes made after that count are left alone. */
                    as_of?: string;
                };
            };
        };
        responses: {
            /** @description Work that may outlast the call that started it (AEP-151). */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["operation"];
                };
            };
            default: components["responses"]["problem"];
        };
    };
}
